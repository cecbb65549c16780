# Untested. Set TERMHOUSE_URL and POSTGRES_PASSWORD in .env, and put a TLS proxy in front of port 8000.
x-termhouse: &termhouse
  build: .
  restart: unless-stopped
  environment:
    TERMHOUSE_URL: ${TERMHOUSE_URL:?the public address}
    DATABASE_URL: postgres://termhouse:${POSTGRES_PASSWORD:?a password}@database/termhouse
    ELASTICSEARCH_URL: http://search:9200
  volumes: ["home:/data"]
  depends_on:
    database: {condition: service_healthy}

services:
  web:
    <<: *termhouse
    command: serve --host 0.0.0.0 --workers 0
    ports: ["127.0.0.1:8000:8000"]
  worker:
    <<: *termhouse
    command: worker
    healthcheck: {disable: true}
    deploy: {replicas: 2}
  database:
    image: postgres:15
    restart: unless-stopped
    environment: {POSTGRES_USER: termhouse, POSTGRES_PASSWORD: "${POSTGRES_PASSWORD}"}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck: {test: pg_isready -U termhouse, interval: 5s}
  search:
    image: elasticsearch:8.18.0
    restart: unless-stopped
    environment: {discovery.type: single-node, xpack.security.enabled: "false", ES_JAVA_OPTS: -Xmx2g -Xms2g}
    volumes: ["search:/usr/share/elasticsearch/data"]

volumes: {home: {}, database: {}, search: {}}
