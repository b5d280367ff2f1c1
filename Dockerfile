ARG BASE_IMAGE=python:3.13-slim
FROM ${BASE_IMAGE}

ENV PYTHONUNBUFFERED=1 PORT=8050
WORKDIR /srv/fishery-dashboard

COPY requirements.txt ./
RUN python -m pip install --no-cache-dir --disable-pip-version-check -r requirements.txt

# Any value adds Dask, at the versions that are tested.
ARG WITH_DASK=""
COPY requirements-dev.txt ./
RUN [ -z "$WITH_DASK" ] || python -m pip install --no-cache-dir --disable-pip-version-check -c requirements-dev.txt distributed

COPY app.py briefing.py ./
COPY assets assets
COPY callbacks callbacks
COPY fishery_core fishery_core
COPY layouts layouts
COPY serving serving
RUN python -m compileall -q . && chmod -R a+rX .

# A number, so that an orchestrator can tell that it is not root. This user owns no files.
USER 10001:10001
EXPOSE 8050

HEALTHCHECK --interval=30s --timeout=10s --start-period=30s \
    CMD ["python", "-c", "import http.client, os, sys; c = http.client.HTTPConnection('127.0.0.1', int(os.environ['PORT']), timeout=8); c.request('GET', '/healthz'); sys.exit(c.getresponse().status != 200)"]

# This starts gunicorn, on the port that PORT names.
CMD ["python", "-m", "serving", "--host", "0.0.0.0"]
