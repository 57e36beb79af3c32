// Times the baseline's derivative of a Coulomb system at given packets, and prints microseconds and the energy:
//   derivative DIMENSIONS COUPLING UP DOWN  then, for each packet, Re and Im of alpha and of each beta
#include <chrono>
#include "packets.h"

int main(int argc, char** argv) {
  System y; y.d = atoi(argv[1]); y.coulomb = atof(argv[2]); y.count = {atoi(argv[3]), atoi(argv[4])}; y.finish();
  Vec z;
  for (int i = 5; i + 1 < argc; i += 2) z.push_back({atof(argv[i]), atof(argv[i + 1])});
  Vec rate(z.size()); static Model model(y); double best = 1e300;
  for (int turn = 0; turn < 5; turn++) {  // the best of five tenths of a second
    auto began = std::chrono::steady_clock::now(); double seconds = 0; long calls = 0;
    for (; seconds < 0.1; calls++) {
      if (!model.rate(z.data(), rate.data())) return 1;
      seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
    }
    best = std::min(best, 1e6 * seconds / calls);
  }
  printf("%.4f %.10f\n", best, model.energy());
}
