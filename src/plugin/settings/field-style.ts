import { css } from '@emotion/css';

/** For a `Field`, whose `noMargin` came with Grafana 12. */
export const NO_MARGIN = css({ marginBottom: 0 });
