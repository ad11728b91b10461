import React, { type ReactElement, useCallback, useState } from 'react';
import { seriesChoices } from '../../../assist/builder/choices.ts';
import { type Choice, Picker } from '../picker.tsx';
import { useAsync } from '../../use-async.ts';
import type { PartProps } from './rows.tsx';

interface Props extends Pick<PartProps, 'query' | 'metadata'> {
  readonly label: string;
  readonly value: string;
  /** Offered after the series. */
  readonly others?: readonly Choice[];
  readonly onPick: (series: string) => void;
}

/** The series of the query's devices. Anything else can be typed. */
export function SeriesPicker({ query: { from }, metadata, others = [], ...picker }: Props): ReactElement {
  const [typed, setTyped] = useState('');
  const { value: series = [] } = useAsync(
    useCallback(() => seriesChoices(from, typed, metadata), [from, typed, metadata])
  );
  const choices = series.map(({ text, type }) => ({ label: text, value: text, description: type }));
  return <Picker {...picker} choices={[...choices, ...others]} typable onType={setTyped} />;
}
