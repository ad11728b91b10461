apiVersion: 1

providers:
  - name: Rootline
    type: file
    folder: Rootline
    allowUiUpdates: true
    options:
      path: /etc/grafana/provisioning/dashboards
