/** Stretches of time that aggregates are taken over. They may overlap, but `starts` is strictly ascending. */
export interface Groups {
  readonly starts: Float64Array;
  /** Just after each group's last instant. */
  readonly ends: Float64Array;
  /** The time that each group is shown at. */
  readonly labels: Float64Array;
  /** If set, points at other times are skipped. */
  readonly rows?: Float64Array;
}
