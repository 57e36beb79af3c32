// Drives the baseline's integrator with the feedback off, so that its energy drift can be measured.
//
//   ./drift STARTS CYCLES
//
// Each start is the paper's system after 100 thermostatted cycles at 10 MeV. Prints two lines a start: its packets,
// then the packets CYCLES later, as re and im of alpha and beta.
#define main baseline_main
#include "baseline.cpp"
#undef main

static void advance(Integrator& path, double cycles) {
  for (int j = 1; j <= 7.3 * cycles; j++)
    if (!path.advanceTo(j * 2 * M_PI / 7.3)) std::exit(1);
  for (Complex z : path.z) std::printf("%.17g %.17g ", z.real(), z.imag());
  std::puts("");
}

int main(int count, char** args) {
  if (count != 3) return 2;
  static Model model;
  for (int start = 0; start < std::atoi(args[1]); start++) {
    model.gain = 0.0025 / model.T;
    Integrator thermostatted(model, hotStart(model, start), 1e-6);
    advance(thermostatted, 100);
    model.gain = 0;
    Integrator conservative(model, thermostatted.z, 1e-6);
    advance(conservative, std::atof(args[2]));
  }
}
