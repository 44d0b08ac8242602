# Build from the root of the checkout: docker build -f docker/Dockerfile -t chronotope .
FROM python:3.11-slim-bookworm AS build
WORKDIR /source
COPY pyproject.toml README.md LICENSE ./
COPY core core
COPY indexer indexer
COPY gateway gateway
COPY cli cli
RUN python -m venv /opt/chronotope && /opt/chronotope/bin/pip install --no-cache-dir .

FROM python:3.11-slim-bookworm
# libyaz5 lets the gateway search Z39.50 targets.
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install --yes --no-install-recommends libyaz5 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home chronotope \
    && install --directory --owner chronotope /data
COPY --from=build /opt/chronotope /opt/chronotope
ENV PATH=/opt/chronotope/bin:$PATH \
    CHRONOTOPE_STORE=/data/store
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=10s --start-period=60s \
    CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8000); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
ENTRYPOINT ["chronotope"]
CMD ["serve", "--host", "0.0.0.0", "--port", "8000"]
