#!/bin/sh
# Grafana looks a provisioned data source up by its name. Once that has been changed on the settings page, it would
# insert the same uid again, and fail to start. So the data source is provisioned only until the database has it.
if grep -qs rootline-demo "$GF_PATHS_DATA/grafana.db"; then
  later=$(mktemp -d)
  cp -R "$GF_PATHS_PROVISIONING/." "$later"
  rm -f "$later/datasources/rootline.yaml"
  export GF_PATHS_PROVISIONING="$later"
fi
exec "$@"
