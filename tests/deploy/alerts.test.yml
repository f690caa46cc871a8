rule_files: [../../deploy/alerts.yml]

tests:
  - name: a working pair of processes, one of them catching up, raises nothing
    interval: 1m
    input_series:
      - {series: 'up{job="backstop", instance="a"}', values: 1+0x20}
      - {series: 'backstop_active{loop="intake", instance="a"}', values: 1+0x20}
      - {series: 'backstop_active{loop="intake", instance="b"}', values: 0+0x20}
      - {series: 'backstop_last_success_timestamp_seconds{loop="intake"}', values: 0+60x20}
      - {series: 'backstop_lag{loop="intake"}', values: 900-10x20}
      - {series: 'backstop_refusals_total{channel="kafka", code="internal_error"}', values: 0+0x20}
      - {series: 'backstop_refusals_total{channel="kafka", code="unknown_member"}', values: 0+1x20}
      - {series: backstop_http_failures_total, values: 0+0x20}
    promql_expr_test:
      - {expr: 'ALERTS{alertstate="firing"}', eval_time: 20m, exp_samples: []}

  - name: each fault raises its alert, even at a counter's first step
    interval: 1m
    input_series:
      - {series: 'up{job="backstop", instance="a"}', values: 1+0x5 0+0x15}
      - {series: 'backstop_active{loop="intake"}', values: 1+0x5 0+0x15}
      - {series: 'backstop_active{loop="publish"}', values: 1+0x5 stale}
      - {series: 'backstop_last_success_timestamp_seconds{loop="intake"}', values: 0+60x5 300+0x15}
      - {series: 'backstop_lag{loop="intake"}', values: 0+0x5 3+0x15}
      - {series: 'backstop_refusals_total{channel="kafka", code="internal_error"}', values: 0+0x17 1+0x3}
      - {series: 'backstop_refusals_total{channel="kafka", code="malformed"}', values: 0+0x17 1+0x3}
      - {series: backstop_http_failures_total, values: 0+0x17 1+0x3}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="BackstopProcessDown"}', value: 1}
          - {labels: '{alertname="BackstopLoopIdle"}', value: 2}
          - {labels: '{alertname="BackstopLoopFailing"}', value: 1}
          - {labels: '{alertname="BackstopLagging"}', value: 1}
          - {labels: '{alertname="BackstopInternalError"}', value: 1}
          - {labels: '{alertname="BackstopMalformedCommand"}', value: 1}
          - {labels: '{alertname="BackstopServerFailing"}', value: 1}
