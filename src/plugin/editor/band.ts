import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';

/** The grey band that Grafana's own query editors put each part on. */
export function bandStyle({ colors, shape, spacing }: GrafanaTheme2): string {
  return css({
    background: colors.background.secondary,
    borderRadius: shape.radius.default,
    padding: spacing(1),
    minWidth: 0,
  });
}
