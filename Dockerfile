# Untested. docs/operations.md describes the deployment that this sets up.
FROM python:3.11-slim-bookworm
RUN apt-get update \
    && apt-get install -y --no-install-recommends libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-noto-cjk \
    && rm -rf /var/lib/apt/lists/*
COPY . /source
RUN pip install --no-cache-dir "/source[postgres]" \
    && useradd --create-home termhouse \
    && install -d -o termhouse /data
USER termhouse
ENV TERMHOUSE_HOME=/data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --start-period=60s CMD ["python", "-c", "import urllib.request as u; u.urlopen('http://127.0.0.1:8000/healthz')"]
ENTRYPOINT ["termhouse"]
CMD ["serve", "--host", "0.0.0.0"]
