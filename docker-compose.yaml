# `docker compose up` serves Grafana on http://127.0.0.1:3000. Anyone there may look at dashboards.
# To edit and explore, sign in as admin, with the password admin or the one in GRAFANA_PASSWORD.
services:
  grafana:
    build:
      context: .
      args:
        GRAFANA_VERSION: ${GRAFANA_VERSION:-13.2.3}
    ports:
      - 127.0.0.1:${PORT:-3000}:3000
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: 'true'
      GF_AUTH_ANONYMOUS_ORG_ROLE: Viewer
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:-admin}
    volumes:
      - grafana:/var/lib/grafana
      - cache:/var/lib/rootline/cache
      # To use folders of your own: ROOTLINE_FILES=./logs ROOTLINE_FUNCTIONS=./functions docker compose up
      # Grafana runs as user 472, who must be able to read them, and to write to the first for uploads.
      - ${ROOTLINE_FILES:-files}:/var/lib/rootline/files
      - ${ROOTLINE_FUNCTIONS:-functions}:/var/lib/rootline/functions:ro

  # `docker compose --profile iotdb up` adds an empty server. In the data source's settings its URL is
  # http://iotdb:18080, and its user and password are both root.
  iotdb:
    profiles: [iotdb]
    image: apache/iotdb:2.0.5-standalone
    hostname: iotdb
    environment:
      enable_rest_service: 'true'
      dn_rpc_address: 0.0.0.0
    ports:
      - 127.0.0.1:6667:6667
      - 127.0.0.1:18080:18080
    volumes:
      - iotdb:/iotdb/data

volumes:
  grafana:
  cache:
  files:
  functions:
  iotdb:
