import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { locationService } from '@grafana/runtime';
import { Button, ConfirmModal, Text, useStyles2 } from '@grafana/ui';
import React, {
  createContext,
  type ReactElement,
  type ReactNode,
  useCallback,
  useContext,
  useEffect,
  useRef,
  useState,
} from 'react';
import { useAsync } from '../use-async.ts';
import { type DataSourceOptions, fetchStored, hasUnsavedEdits } from './stored-settings.ts';

type Location = ReturnType<typeof locationService.getLocation>;

/** Adds a sentence to the warning, and returns a function that takes it away. */
const Register = createContext<(loss: string) => () => void>(() => () => {});

/** While there is a sentence, which says what would be lost, the user is asked before leaving the page. */
export function useUnsaved(loss: string | undefined): void {
  const register = useContext(Register);
  useEffect(() => (loss === undefined ? undefined : register(loss)), [register, loss]);
}

/** Asks before the page is left while any part of it holds something unsaved. */
export function LeaveGuard({ children }: { children: ReactNode }): ReactElement {
  const [destination, setDestination] = useState<{ location: Location; losses: string[] }>();
  const losses = useRef(new Set<{ loss: string }>());
  const register = useCallback((loss: string) => {
    const entry = { loss };
    losses.current.add(entry);
    return () => void losses.current.delete(entry);
  }, []);

  useEffect(() => {
    const warn = (event: Event): void => (losses.current.size > 0 ? event.preventDefault() : undefined);
    window.addEventListener('beforeunload', warn);
    const unblock = locationService.getHistory().block((location: Location) => {
      if (losses.current.size === 0 || location.pathname === locationService.getLocation().pathname) {
        return undefined;
      }
      setDestination({ location, losses: [...losses.current].map(({ loss }) => loss) });
      return false;
    });
    return () => {
      window.removeEventListener('beforeunload', warn);
      unblock();
    };
  }, []);

  return (
    <Register.Provider value={register}>
      {children}
      {destination && (
        <ConfirmModal
          isOpen
          title="Leave without saving?"
          body={destination.losses.join(' ')}
          confirmText="Leave"
          dismissText="Stay"
          onDismiss={() => setDestination(undefined)}
          onConfirm={() => {
            losses.current.clear();
            locationService.push(destination.location);
          }}
        />
      )}
    </Register.Provider>
  );
}

/** Stays in view while the form has edits. Its button submits Grafana's form, as "Save & test" at the end does. */
export function SaveBar({ options }: { options: DataSourceOptions }): ReactNode {
  const style = useStyles2(barStyle);
  const { uid, version, readOnly } = options;
  const load = useCallback(async () => ({ version, options: await fetchStored(uid) }), [uid, version]);
  const stored = useAsync(load).value;
  const isEdited =
    !readOnly && stored !== undefined && stored.version === version && hasUnsavedEdits(options, stored.options);
  useUnsaved(isEdited ? 'Your changes to the settings are not saved.' : undefined);
  return (
    isEdited && (
      <div role="status" className={style}>
        <Text>You have unsaved changes.</Text>
        <Button type="submit">Save changes</Button>
      </div>
    )
  );
}

function barStyle({ colors, shadows, shape, spacing }: GrafanaTheme2): string {
  return css({
    position: 'sticky',
    bottom: spacing(1),
    zIndex: 1,
    display: 'flex',
    alignItems: 'center',
    justifyContent: 'space-between',
    padding: spacing(1, 2),
    background: colors.background.secondary,
    border: `1px solid ${colors.warning.border}`,
    borderRadius: shape.radius.default,
    boxShadow: shadows.z2,
  });
}
