rule_files: [alerts.yml]

scrape_configs:
  # The alerts know Backstop's processes by this job's name.
  - job_name: backstop
    scrape_interval: 15s
    static_configs:
      - targets: ["intake:9100", "publish:9100", "project:9100"]
    # To add `serve`, list it above and give an auditor's token:
    # authorization: {credentials_file: /run/secrets/backstop_token}
