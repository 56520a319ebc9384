# Kafka, Confluent Schema Registry and the job, for one machine: no security, one replica.
# Not every image has curl, so the HTTP health checks use Bash's own sockets.
services:
  kafka:
    image: apache/kafka:4.3.1
    ports:
      - "127.0.0.1:9092:9092"
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_INTER_BROKER_LISTENER_NAME: CONTAINERS
      # The host and the other containers know the broker by different names.
      KAFKA_LISTENERS: HOST://:9092,CONTAINERS://:19092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,CONTAINERS://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,CONTAINERS:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:19092", --list]
      interval: 10s
      timeout: 20s
      retries: 12

  # The job creates its own two topics, but not its input.
  input-topic:
    image: apache/kafka:4.3.1
    depends_on:
      kafka:
        condition: service_healthy
    command: >-
      /opt/kafka/bin/kafka-topics.sh --bootstrap-server kafka:19092
      --create --if-not-exists --topic orders --partitions 3

  registry:
    image: confluentinc/cp-schema-registry:8.3.1
    depends_on:
      kafka:
        condition: service_healthy
    ports:
      - "127.0.0.1:8081:8081"
    environment:
      SCHEMA_REGISTRY_HOST_NAME: registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: PLAINTEXT://kafka:19092
      SCHEMA_REGISTRY_KAFKASTORE_TOPIC_REPLICATION_FACTOR: "1"
    healthcheck:
      test:
        - CMD
        - bash
        - -c
        - >-
          exec 3<>/dev/tcp/127.0.0.1/8081 && printf 'GET /subjects HTTP/1.0\r\n\r\n' >&3
          && read -r _ status _ <&3 && test "$$status" = 200
      interval: 5s
      timeout: 5s
      retries: 24

  tsnorm:
    build: .
    depends_on:
      input-topic:
        condition: service_completed_successfully
      registry:
        condition: service_healthy
    ports:
      - "127.0.0.1:9404:9404"
    # Only for settings that name a file, such as TSNORM_OUTPUT_SCHEMA.
    volumes:
      - ./config:/opt/tsnorm/config:ro
    command: [run]
    # The same job as config/normalizer.properties. docs/deploy.md explains the names.
    environment:
      TSNORM_APPLICATION_ID: orders-time
      TSNORM_BOOTSTRAP_SERVERS: kafka:19092
      TSNORM_SCHEMA_REGISTRY_URL: http://registry:8081
      TSNORM_INPUT_TOPICS: orders
      TSNORM_OUTPUT_TOPIC: orders.normalized
      TSNORM_DEAD_LETTER_TOPIC: orders.dlq
      TSNORM_PATH: ts
      TSNORM_HTTP_LISTEN: 0.0.0.0:9404
      # In one measurement, 2.8 times smaller output for about a tenth more CPU.
      # It is not the default, because some consumers lack the codec.
      TSNORM_COMPRESSION_TYPE: lz4
    # Time to commit the open transaction and leave the group.
    stop_grace_period: 45s
    healthcheck:
      test:
        - CMD
        - bash
        - -c
        - >-
          exec 3<>/dev/tcp/127.0.0.1/9404 && printf 'GET /health/ready HTTP/1.0\r\n\r\n' >&3
          && read -r _ status _ <&3 && test "$$status" = 200
      interval: 5s
      timeout: 5s
      retries: 24
