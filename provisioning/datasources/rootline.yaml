apiVersion: 1

datasources:
  - name: Rootline
    uid: rootline-demo
    type: rootline-series-datasource
    access: proxy
    isDefault: true
    editable: true
    jsonData:
      version: 1
      demo: true
