# Prometheus alert rules. They expect a scrape job named "tsnorm" on tsnorm.http.listen.
# docs/operations.md says what to do about each.
groups:
  - name: tsnorm
    rules:
      - alert: TsnormDown
        expr: up{job="tsnorm"} == 0 or absent(up{job="tsnorm"})
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: A tsnorm instance does not answer.

      - alert: TsnormNotReady
        expr: tsnorm_ready == 0
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: The job is waiting for the broker, the registry or an input topic. Its log says which.

      - alert: TsnormDeadLetters
        expr: |
          sum by (application_id, source) (rate(tsnorm_dead_letters_total[5m]))
            / sum by (application_id, source) (
                rate(tsnorm_records_total[5m]) or rate(tsnorm_dead_letters_total[5m])
              ) > 0.01
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: Over 1% of a source's records are dead-lettered. Run tsnorm dlq summary.

      - alert: TsnormEventTimeSkew
        expr: |
          sum by (application_id, source, direction) (rate(tsnorm_skewed_records_total[15m]))
            / on (application_id, source) group_left
              sum by (application_id, source) (rate(tsnorm_records_total[15m])) > 0.5
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: Most times are far from their Kafka timestamps. Check the source's zone.

      - alert: TsnormLagGrowing
        expr: |
          sum by (job, topic) (kafka_consumer_fetch_manager_records_lag) > 100000
            and sum by (job, topic) (deriv(kafka_consumer_fetch_manager_records_lag[10m])) > 0
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: The job is falling behind its input.
