import React, { type ReactElement, useCallback } from 'react';
import { conditionValue, prefixesOfQuery } from '../../../assist/builder/edits.ts';
import { type Condition, CONDITION_OPERATORS, takesValue } from '../../../assist/builder/model.ts';
import { expressionOf } from '../../../assist/builder/write.ts';
import { patternsOfText } from '../../../assist/cursor.ts';
import { quote } from '../../../language/quote.ts';
import { Picker } from '../picker.tsx';
import { TextField } from '../text-field.tsx';
import { useAsync } from '../../use-async.ts';
import { AddButton, type PartProps, RemoveButton, Row } from './rows.tsx';
import { SeriesPicker } from './series-picker.tsx';

const HINTS: Partial<Record<string, string>> = { BETWEEN: '1 AND 5', IN: '1, 2, 3', LIKE: 'run%', REGEXP: '^run' };

/** The conditions of WHERE, on series, or of HAVING, on the query's aggregates. */
export function Conditions({ clause, ...props }: PartProps & { clause: 'where' | 'having' }): ReactElement {
  const { query, onChange } = props;
  const conditions = query[clause];
  const set = (changed: readonly Condition[]): void => onChange({ ...query, [clause]: changed });
  const subjects = query.columns.flatMap((column) =>
    clause === 'having' && column.steps.length > 0 ? expressionOf(column) : []
  );
  const add = (): void =>
    set([...conditions, { subject: subjects.at(0) ?? '', operator: clause === 'having' ? '>' : '=', value: '' }]);
  const adder = <AddButton label={clause === 'where' ? 'Filter' : 'Filter on groups'} onClick={add} />;
  return (
    <>
      {conditions.map((condition, i) => {
        const change = (fields: Partial<Condition>): void => set(conditions.with(i, { ...condition, ...fields }));
        const subject = {
          label: 'Filter on',
          value: condition.subject,
          onPick: (text: string) => change({ subject: text }),
        };
        return (
          <Row key={i}>
            {clause === 'where' ? (
              <SeriesPicker {...props} {...subject} others={['time']} />
            ) : (
              <Picker {...subject} choices={subjects} typable />
            )}
            <Picker
              label="Comparison"
              value={condition.operator}
              choices={CONDITION_OPERATORS}
              onPick={(operator) => change({ operator: operator as Condition['operator'] })}
            />
            {takesValue(condition.operator) && (
              <ValueField {...props} condition={condition} onCommit={(value) => change({ value })} />
            )}
            <RemoveButton label="filter" onClick={() => set(conditions.toSpliced(i, 1))} />
            {i === conditions.length - 1 && adder}
          </Row>
        );
      })}
      {conditions.length === 0 && <Row>{adder}</Row>}
    </>
  );
}

type ValueProps = PartProps & { condition: Condition; onCommit: (value: string) => void };

/** A list to choose from for a text or a boolean series, and otherwise a box to type in. */
function ValueField({ query: { from }, metadata, typeOf, condition, onCommit }: ValueProps): ReactElement {
  const { subject, operator, value } = condition;
  const type = typeOf(subject);
  const isChosen = (operator === '=' || operator === '!=') && (type === 'TEXT' || type === 'BOOLEAN');
  const ask = useCallback(
    async () => (type === 'TEXT' ? metadata.recentTexts(patternsOfText(subject, prefixesOfQuery({ from }))) : []),
    [type, metadata, subject, from]
  );
  const { value: texts = [] } = useAsync(ask);
  const commit = (typed: string): void => onCommit(conditionValue(typed, operator, type));
  const hint = subject === 'time' ? 'now() - 1h' : (HINTS[operator.replace('NOT ', '')] ?? 'value');
  return isChosen ? (
    <Picker
      label="Value"
      value={value}
      choices={type === 'TEXT' ? texts.map((text) => quote(text)) : ['true', 'false']}
      typable
      onPick={commit}
    />
  ) : (
    <TextField label="Value" value={value} placeholder={hint} onCommit={commit} />
  );
}
