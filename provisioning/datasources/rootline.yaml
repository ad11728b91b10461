apiVersion: 1

datasources:
  # Grafana finds it by this name. Before renaming it on the settings page, remove this file, as docker/entrypoint.sh does.
  - name: Rootline
    uid: rootline-demo
    type: rootline-series-datasource
    access: proxy
    isDefault: true
    editable: true
    # Without this, each start of Grafana would undo what was saved on the settings page, small files included.
    version: 1
    jsonData:
      version: 1
      demo: true
