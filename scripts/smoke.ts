// Checks a running Grafana that has the plugin and the files of provisioning/: npm run smoke -- http://127.0.0.1:3000
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import manifest from '../plugin.json' with { type: 'json' };
import { launchChromium } from './chromium.ts';

const DATA_SOURCE = '/api/datasources/uid/rootline-demo';
const FORMULA = 'smoke_check(x) = x + 1';
const PATIENCE_MS = 60_000;
/** Grafana evaluates a new rule within its group's interval of a minute. */
const RULE_PATIENCE_MS = 180_000;

interface StoredDataSource {
  readonly version: number;
  readonly jsonData: { readonly formulas?: readonly string[] };
}

interface Rule {
  readonly name: string;
  readonly health: string;
  readonly lastError?: string;
  readonly lastEvaluation?: string;
}

const base = (process.argv[2] ?? 'http://127.0.0.1:3000').replace(/\/$/, '');
const { GRAFANA_USER = 'admin', GRAFANA_PASSWORD = 'admin' } = process.env;
const authorization = `Basic ${Buffer.from(`${GRAFANA_USER}:${GRAFANA_PASSWORD}`).toString('base64')}`;

async function api<Reply>(path: string, method = 'GET', body?: object): Promise<Reply> {
  const headers = { authorization, 'content-type': 'application/json' };
  const response = await fetch(base + path, { method, headers, body: JSON.stringify(body) }).catch(() => {
    throw new Error(`Nothing answers at ${base}. Start Grafana, or give its address.`);
  });
  if (!response.ok) {
    const advice = response.status === 401 ? ' Set GRAFANA_USER and GRAFANA_PASSWORD.' : '';
    throw new Error(
      `${method} ${path} gave status ${response.status}: ${(await response.text()).slice(0, 300)}${advice}`
    );
  }
  return (await response.json()) as Reply;
}

async function inBrowser(path: string, check: (page: Page) => Promise<void>): Promise<void> {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({
      extraHTTPHeaders: { authorization },
      viewport: { width: 1400, height: 1000 },
    });
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(base + path);
    await check(page);
  } finally {
    await browser.close();
  }
}

async function waitFor(isDone: () => Promise<boolean>, patienceMs: number, failure: string): Promise<void> {
  for (const deadline = Date.now() + patienceMs; !(await isDone()); await sleep(500)) {
    if (Date.now() > deadline) {
      throw new Error(failure);
    }
  }
}

async function pluginLoads(): Promise<void> {
  await api(`/api/plugins/${manifest.id}/settings`);
}

async function healthCheckPasses(): Promise<void> {
  const { status, message } = await api<{ status: string; message: string }>(`${DATA_SOURCE}/health`);
  if (status !== 'OK') {
    throw new Error(message);
  }
}

function panelDraws(): Promise<void> {
  return inBrowser('/d/rootline-plant', async (page) => {
    const panel = page.getByTestId('data-testid Panel header Pump temperature');
    await panel.scrollIntoViewIfNeeded();
    await panel.locator('canvas').first().waitFor();
    await panel.getByText('pump1').first().waitFor();
  });
}

/** It leaves the data source's formulas as they were. */
async function formulaSaves(): Promise<void> {
  const formulasOf = ({ jsonData }: StoredDataSource): readonly string[] => jsonData.formulas ?? [];
  await inBrowser('/connections/datasources/edit/rootline-demo', async (page) => {
    await page.getByLabel('New formula').fill(FORMULA);
    await page.getByRole('button', { name: 'Add formula' }).click();
    await page.getByRole('button', { name: 'Edit smoke_check' }).waitFor();
    await page.getByText('Save & test').click();
    const isSaved = async (): Promise<boolean> => formulasOf(await api(DATA_SOURCE)).includes(FORMULA);
    await waitFor(isSaved, PATIENCE_MS, 'The formula did not reach the stored settings.');
  });
  const stored = await api<StoredDataSource>(DATA_SOURCE);
  const formulas = formulasOf(stored).filter((formula) => formula !== FORMULA);
  await api(DATA_SOURCE, 'PUT', { ...stored, jsonData: { ...stored.jsonData, formulas } });
}

function ruleEvaluates(): Promise<void> {
  const hasEvaluated = async (): Promise<boolean> => {
    const { data } = await api<{ data: { groups: Array<{ rules: Rule[] }> } }>('/api/prometheus/grafana/api/v1/rules');
    const rule = data.groups.flatMap(({ rules }) => rules).find(({ name }) => name === 'Pump overheating');
    if (!rule || rule.health === 'error') {
      throw new Error(rule?.lastError ?? 'The rule "Pump overheating" is not provisioned.');
    }
    // A rule that has never run is healthy too, with the year 1 as its last evaluation.
    return rule.health === 'ok' && Date.parse(rule.lastEvaluation ?? '') > 0;
  };
  return waitFor(hasEvaluated, RULE_PATIENCE_MS, 'The rule "Pump overheating" gave no result.');
}

const CHECKS = {
  'The plugin loads': pluginLoads,
  'The health check passes': healthCheckPasses,
  'A panel draws': panelDraws,
  'A formula saves': formulaSaves,
  'A provisioned rule evaluates': ruleEvaluates,
};

for (const [title, check] of Object.entries(CHECKS)) {
  try {
    await check();
    console.log(`ok      ${title}`);
  } catch (error) {
    console.log(`FAILED  ${title}: ${(error as Error).message.split('\n')[0]}`);
    process.exitCode = 1;
  }
}
