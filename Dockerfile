# Grafana with the plugin, its backend and the provisioned data source, dashboards and alert rules.
ARG GRAFANA_VERSION=13.2.3

FROM node:24-bookworm AS build
COPY --from=golang:1.26-bookworm /usr/local/go /usr/local/go
ENV PATH=/usr/local/go/bin:$PATH GOTOOLCHAIN=auto
WORKDIR /rootline

# The dependencies come first, so that a change to the source does not fetch them again.
COPY package.json package-lock.json .npmrc go.mod go.sum ./
RUN npm ci --ignore-scripts --no-audit --no-fund && npm rebuild node esbuild && go mod download

COPY . .
RUN npm run build && test -x dist/gpx_rootline_linux_* && mkdir /files

FROM grafana/grafana:${GRAFANA_VERSION}
# The plugin lies outside /var/lib/grafana, so that the volume there cannot hide a newer build. 472 is Grafana's user.
ENV GF_PATHS_PLUGINS=/opt/grafana-plugins
COPY --from=build --chown=472:0 /rootline/dist /opt/grafana-plugins/rootline-series-datasource
COPY --from=build --chown=472:0 /files /var/lib/rootline/files
COPY --from=build --chown=472:0 /files /var/lib/rootline/cache
COPY --from=build /files /var/lib/rootline/functions
COPY --chown=472:0 docker/grafana.ini /etc/grafana/grafana.ini
COPY --chown=472:0 provisioning /etc/grafana/provisioning
COPY docker/entrypoint.sh /entrypoint.sh
ENTRYPOINT ["sh", "/entrypoint.sh", "/run.sh"]
