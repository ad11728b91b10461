import React from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './app.tsx';
import { startHost } from './host/host.ts';

const host = await startHost();
createRoot(document.getElementById('root') as HTMLElement).render(<App host={host} />);
