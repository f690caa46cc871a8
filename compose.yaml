# Backstop's loops, one Kafka broker, one PostgreSQL server and Prometheus, on loopback.
# There is no replication, no TLS and no secret password. docs/operations.md says how to use it.
x-backstop: &backstop
  build: .
  restart: on-failure
  environment:
    BACKSTOP_DB: postgresql://backstop@postgres/backstop
    BACKSTOP_KAFKA: kafka:9094
    PGPASSWORD: backstop
  volumes: ["backstop:/home/backstop"]
  depends_on:
    kafka: {condition: service_healthy}
    postgres: {condition: service_healthy}
  healthcheck:
    test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:9100/health')"]
    interval: 10s
    start_period: 60s

services:
  intake:
    <<: *backstop
    command: intake --metrics 0.0.0.0:9100

  publish:
    <<: *backstop
    command: publish --metrics 0.0.0.0:9100

  project:
    <<: *backstop
    command: project --views views.db --metrics 0.0.0.0:9100

  # It listens beyond its own container only once a token has been issued.
  serve:
    <<: *backstop
    profiles: [console]
    command: serve --host 0.0.0.0 --port 8000
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/health')"]
      interval: 10s

  prometheus:
    image: prom/prometheus:v3.5.0
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["./deploy:/etc/prometheus:ro"]

  kafka:
    image: apache/kafka:4.1.0
    ports: ["127.0.0.1:9092:9092"]
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: OUTSIDE://:9092,INSIDE://:9094,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: OUTSIDE://127.0.0.1:9092,INSIDE://kafka:9094
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: OUTSIDE:PLAINTEXT,INSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      test: /opt/kafka/bin/kafka-topics.sh --bootstrap-server kafka:9094 --list
      interval: 10s
      retries: 12

  postgres:
    image: postgres:15
    ports: ["127.0.0.1:5432:5432"]
    environment:
      POSTGRES_USER: backstop
      POSTGRES_PASSWORD: backstop
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username backstop
      interval: 2s
      retries: 30

volumes:
  backstop:
  kafka:
  postgres:
