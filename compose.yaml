# Two copies of the dashboard behind nginx: docker compose up --detach --build. See docs/deploy.md.
# With long work on Dask: FISHERY_SCHEDULER=tcp://scheduler:8786 docker compose --profile dask up --detach --build
name: fishery-dashboard

x-confined: &confined
  read_only: true
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  logging:
    driver: local  # rotates its files

x-dashboard: &dashboard
  <<: *confined
  build:
    context: .
    args:
      WITH_DASK: ${FISHERY_SCHEDULER:+yes}
  networks: [default, cluster]
  command: [python, -m, serving, --host, 0.0.0.0, --workers, "${WORKERS:-2}"]
  environment:
    FISHERY_PREFIX: ${FISHERY_PREFIX:-}
    FISHERY_SCHEDULER: ${FISHERY_SCHEDULER:-}
  # For lessons of your own, add FISHERY_LESSONS: /lessons above, and:
  # volumes: ["./lessons:/lessons:ro"]

# Whoever reaches a Dask port can run any code, so none is published.
x-dask: &dask
  <<: *confined
  profiles: [dask]
  build:
    context: .
    args:
      WITH_DASK: "yes"
  networks: [cluster]
  tmpfs: ["/tmp:mode=1777,size=64m"]
  healthcheck: {disable: true}  # the image's own is for the web server

networks:
  cluster: {internal: true}

services:
  dashboard-1: *dashboard
  dashboard-2: *dashboard

  nginx:
    <<: *confined
    image: nginx:stable-alpine
    user: "101:101"  # the image's nginx user
    entrypoint: [nginx, -e, stderr, -g, "daemon off;"]
    ports: ["${PORT:-8050}:8080"]
    volumes: ["./deploy/nginx.conf:/etc/nginx/nginx.conf:ro"]
    tmpfs: ["/tmp:mode=1777,size=512m"]
    # nginx looks the copies up as it starts, so it starts again when Compose replaces one.
    depends_on:
      dashboard-1: {condition: service_healthy, restart: true}
      dashboard-2: {condition: service_healthy, restart: true}

  scheduler:
    <<: *dask
    command: [python, -m, dask, scheduler, --no-dashboard]

  worker:
    <<: *dask
    command: [python, -m, dask, worker, "tcp://scheduler:8786", --nthreads, "1", --no-dashboard]
    deploy:
      replicas: ${DASK_WORKERS:-2}
