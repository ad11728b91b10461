import { randomUUID } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { DashboardEntry } from '../contract.ts';
import { HttpError, readJson, type Route, sendJson } from './http.ts';
import { readDashboards } from './provisioning.ts';

const UID = /^[\w-]{1,40}$/;

/** The provisioned dashboards, and those that were saved through Grafana's route, which lie in the data folder. */
export class Dashboards {
  private readonly provisioning: string;
  private readonly dataFolder: string;

  constructor(provisioning: string, dataFolder: string) {
    this.provisioning = provisioning;
    this.dataFolder = dataFolder;
  }

  readonly routes: readonly Route[] = [
    {
      method: 'GET',
      path: /^\/api\/search$/,
      handle: ({ request, response }) => {
        const uids = new URLSearchParams(request.url?.split('?')[1]).getAll('dashboardUIDs');
        const found = this.all().filter(({ uid }) => uids.length === 0 || uids.includes(uid));
        sendJson(
          response,
          found.map(({ uid, title }) => ({ uid, title }))
        );
      },
    },
    {
      method: 'GET',
      path: /^\/api\/dashboards\/uid\/([^/]+)$/,
      handle: ({ response, groups: [uid] }) => {
        const dashboard = this.all().find((it) => it.uid === decodeURIComponent(uid));
        if (!dashboard) {
          throw new HttpError(404, `There is no dashboard ${uid}.`);
        }
        sendJson(response, { dashboard });
      },
    },
    {
      method: 'POST',
      path: /^\/api\/dashboards\/db$/,
      handle: async ({ request, response }) => {
        const { dashboard, overwrite } = await readJson<{ dashboard?: DashboardEntry; overwrite?: boolean }>(request);
        const { uid } = this.save({ title: '', ...dashboard, uid: dashboard?.uid || randomUUID() }, overwrite === true);
        sendJson(response, { status: 'success', uid, url: `/d/${uid}` });
      },
    },
  ];

  all(): DashboardEntry[] {
    return [...readDashboards(this.provisioning), ...readDashboards(this.dataFolder)];
  }

  private save(dashboard: DashboardEntry, overwrite: boolean): DashboardEntry {
    const { uid, title } = dashboard;
    if (!title || !UID.test(uid)) {
      throw new HttpError(400, 'A dashboard needs a title, and a uid of at most 40 letters, digits and dashes.');
    }
    if (readDashboards(this.provisioning).some((it) => it.uid === uid)) {
      throw new HttpError(400, 'A provisioned dashboard cannot be saved.');
    }
    if (!overwrite && this.all().some((it) => it.uid === uid)) {
      throw new HttpError(412, 'A dashboard with this uid exists already.');
    }
    mkdirSync(join(this.dataFolder, 'dashboards'), { recursive: true });
    writeFileSync(join(this.dataFolder, 'dashboards', `${uid}.json`), JSON.stringify(dashboard, null, 2));
    return dashboard;
  }
}
