apiVersion: 1

groups:
  - orgId: 1
    name: Demo plant
    folder: Rootline
    interval: 1m
    rules:
      - uid: rootline-pump-overheating
        title: Pump overheating
        annotations:
          description: The mean temperature of the last five minutes is above 75 °C. Each pump is an instance.
          summary: '{{ $labels.device }} is at {{ humanize $values.B.Value }} °C'
        labels: { severity: critical }
        condition: C
        for: 2m
        noDataState: NoData
        execErrState: Error
        data:
          - refId: A
            datasourceUid: rootline-demo
            relativeTimeRange: { from: 300, to: 0 }
            model: { refId: A, version: 1, sql: select temperature from root.plant.pump* }
          - refId: B
            datasourceUid: __expr__
            model: { refId: B, type: reduce, expression: A, reducer: mean }
          - refId: C
            datasourceUid: __expr__
            model: { refId: C, type: threshold, expression: B, conditions: [{ evaluator: { type: gt, params: [75] } }] }

      - uid: rootline-voltage-out-of-range
        title: Voltage out of range
        annotations:
          description: Some reading of the last hour was outside 216 to 244 V.
          summary: The supply at {{ $labels.device }} left its band
        labels: { severity: warning }
        condition: C
        for: 0s
        noDataState: NoData
        execErrState: Error
        data:
          - refId: A
            datasourceUid: rootline-demo
            relativeTimeRange: { from: 3600, to: 0 }
            model:
              refId: A
              version: 1
              sql: select in_range(voltage, 'lower'='216', 'upper'='244') from root.plant.meter1
          - refId: B
            datasourceUid: __expr__
            model: { refId: B, type: reduce, expression: A, reducer: min }
          - refId: C
            datasourceUid: __expr__
            model: { refId: C, type: threshold, expression: B, conditions: [{ evaluator: { type: lt, params: [1] } }] }

      - uid: rootline-weather-silent
        title: Weather station silent
        annotations:
          description: Fewer than three readings arrived in the last half hour. One is due every five minutes.
          summary: '{{ $labels.device }} has stopped reporting'
        labels: { severity: warning }
        condition: B
        for: 5m
        noDataState: Alerting
        execErrState: Error
        data:
          - refId: A
            datasourceUid: rootline-demo
            relativeTimeRange: { from: 1800, to: 0 }
            model: { refId: A, version: 1, sql: select count(temperature) from root.plant.weather }
          - refId: B
            datasourceUid: __expr__
            model: { refId: B, type: threshold, expression: A, conditions: [{ evaluator: { type: lt, params: [3] } }] }
