# One Elasticsearch node and the gateway. See docs/docker.md.
name: chronotope

services:
  elasticsearch:
    image: elasticsearch:8.15.5
    restart: unless-stopped
    environment:
      discovery.type: single-node
      xpack.security.enabled: "true"
      ELASTIC_PASSWORD: ${ELASTIC_PASSWORD:?choose a password for Elasticsearch}
      ES_JAVA_OPTS: -Xms1g -Xmx1g
    volumes:
      - elasticsearch:/usr/share/elasticsearch/data
    healthcheck:
      test:
        - CMD-SHELL
        - curl -fsS -u "elastic:$$ELASTIC_PASSWORD" "http://127.0.0.1:9200/_cluster/health?wait_for_status=yellow&timeout=5s"
      interval: 10s
      timeout: 10s
      start_period: 120s

  gateway:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    restart: unless-stopped
    depends_on:
      elasticsearch:
        condition: service_healthy
    environment:
      CHRONOTOPE_STORE: http://elasticsearch:9200/chronotope
      CHRONOTOPE_ELASTICSEARCH_USERNAME: elastic
      CHRONOTOPE_ELASTICSEARCH_PASSWORD: ${ELASTIC_PASSWORD:?choose a password for Elasticsearch}
      CHRONOTOPE_ELASTICSEARCH_REPLICAS: "0"
    ports:
      - 127.0.0.1:8000:8000
    # The gateway has 25 seconds to finish the requests that it has begun.
    stop_grace_period: 30s

volumes:
  elasticsearch:
