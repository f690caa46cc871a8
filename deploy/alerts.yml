# Prometheus alerts for one log. For several, add the label that tells them apart to each `by`.
groups:
  - name: backstop
    rules:
      - alert: BackstopProcessDown
        expr: up{job="backstop"} == 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} does not answer. Read the last line of its log."

      - alert: BackstopLoopIdle
        # The second part remembers a loop whose processes have all gone.
        expr: >
          max by (loop) (backstop_active) == 0
          or (0 * max by (loop) (max_over_time(backstop_active[1d])) unless max by (loop) (backstop_active))
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "No process is doing the work of {{ $labels.loop }}. Run backstop doctor."

      - alert: BackstopLoopFailing
        expr: time() - backstop_last_success_timestamp_seconds > 120
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.loop }} at {{ $labels.instance }} is failing. Its log says why."

      - alert: BackstopLagging
        expr: min_over_time(backstop_lag[5m]) > 0 and delta(backstop_lag[5m]) >= 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.loop }} is behind, and is not catching up."

      - alert: BackstopInternalError
        expr: increase(backstop_refusals_total{code="internal_error"}[15m]) > 0
        labels: {severity: critical}
        annotations:
          summary: A command met a fault in Backstop. The process's log has the traceback.

      - alert: BackstopMalformedCommand
        expr: increase(backstop_refusals_total{channel="kafka", code="malformed"}[15m]) > 0
        labels: {severity: warning}
        annotations:
          summary: A message was not a command. It is on the dead-letter topic.

      - alert: BackstopServerFailing
        expr: increase(backstop_http_failures_total[5m]) > 0
        labels: {severity: warning}
        annotations:
          summary: The server has failed requests. Its log says why.
