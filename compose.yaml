# Two copies of the dashboard behind nginx: docker compose up --detach --build. See docs/deploy.md.
name: fishery-dashboard

x-confined: &confined
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  logging:
    driver: local  # rotates its files

x-dashboard: &dashboard
  <<: *confined
  build: .
  command: [python, -m, serving, --host, 0.0.0.0, --workers, "${WORKERS:-2}"]
  environment:
    FISHERY_PREFIX: ${FISHERY_PREFIX:-}
  # For lessons of your own, add FISHERY_LESSONS: /lessons above, and:
  # volumes: ["./lessons:/lessons:ro"]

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
