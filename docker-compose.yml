# A cluster on one machine. docs/cluster.md explains it.
#
#   docker compose up --build --detach
#   HOST_UID=$(id -u) HOST_GID=$(id -g) docker compose run --rm --no-deps client run examples/paper.toml

x-environment: &environment
  # The key guards nothing but this Azurite, which only these containers can reach.
  THERMOSTAT_CLUSTER: "DefaultEndpointsProtocol=http;AccountName=thermostat;AccountKey=dGhlcm1vc3RhdA==;\
    BlobEndpoint=http://azurite:10000/thermostat;TableEndpoint=http://azurite:10002/thermostat"
  OTEL_EXPORTER_OTLP_ENDPOINT: http://telemetry:4318
  OTEL_EXPORTER_OTLP_PROTOCOL: http/protobuf
  OTEL_EXPORTER_OTLP_TIMEOUT: "10000"
  OTEL_METRIC_EXPORT_INTERVAL: "5000"

services:
  azurite:
    image: mcr.microsoft.com/azure-storage/azurite:3.35.0
    command: [azurite, --location, /data, --blobHost, 0.0.0.0, --tableHost, 0.0.0.0, --blobPort, "10000", --queuePort, "10001",
      --tablePort, "10002", --disableProductStyleUrl, --skipApiVersionCheck, --disableTelemetry, --silent]
    environment:
      AZURITE_ACCOUNTS: thermostat:dGhlcm1vc3RhdA==
    volumes:
      - storage:/data
    healthcheck:
      test: [CMD, node, -e, "require('net').connect(10002, '127.0.0.1', () => process.exit(0))"]
      interval: 5s
      retries: 12
    restart: unless-stopped

  silo:
    build: .
    image: orleans-thermostat
    pull_policy: never
    deploy:
      replicas: ${SILOS:-3}
    command: [silo, --listen, 0.0.0.0, --silo-port, "11111", --gateway-port, "30000", --threads, "${SILO_THREADS:-2}"]
    environment:
      <<: *environment
      THERMOSTAT_HEALTH_FILE: /tmp/alive
    # A restart empties it, so a silo that cannot join again is not healthy by its old file.
    tmpfs: [/tmp]
    depends_on:
      azurite:
        condition: service_healthy
    healthcheck:
      test: [CMD-SHELL, "find /tmp/alive -newermt '-20 seconds' | grep -q ."]
      interval: 5s
      start_period: 2m
    # Time to checkpoint and hand the runs over.
    stop_grace_period: 30s
    # A silo that was declared dead exits, and joins again as a new one.
    restart: unless-stopped

  client:
    # The silos' image, so that one build renews both.
    image: orleans-thermostat
    pull_policy: never
    profiles: [client]
    command: [run, examples/paper.toml]
    environment: *environment
    # Study files come from this folder, and results go to it.
    user: "${HOST_UID:-1000}:${HOST_GID:-1000}"
    volumes:
      - .:/studies
    depends_on:
      silo:
        condition: service_healthy

  telemetry:
    image: grafana/otel-lgtm:0.8.1
    ports:
      - 127.0.0.1:3000:3000
    healthcheck:
      test: [CMD, curl, --fail, --silent, "http://127.0.0.1:3000/api/health"]
      interval: 10s
      start_period: 1m

volumes:
  storage:
