import { setTimeout as sleep } from 'node:timers/promises';
import { createWorkspace, ISOLATED, PROJECTS } from './workspace';

test('the daemon keeps no base from an earlier run, and follows vp.yaml', async () => {
  const { repo, env, nx, mustNx, projects } = await createWorkspace(PROJECTS, {
    env: { ...ISOLATED, NX_DAEMON: 'true' },
  });
  await repo.commit('First', { 'packages/api/a.js': '' });
  await repo.commit('Second', { 'packages/web/a.js': '' });
  try {
    // Plain vp starts the daemon, and must not wait for it to end.
    expect(await repo.vpWith({ env }, 'status')).toMatchObject({ exitCode: 0 });
    expect(await mustNx('daemon')).toContain('Nx Daemon is currently running');

    expect((await nx('affected -t vp-check --base=HEAD~1')).failed).toEqual(['web:vp-check']);
    expect((await nx('run-many -t vp-check')).failed).toEqual(['api:vp-check', 'web:vp-check']);

    repo.write({ 'vp.yaml': 'infer: nx\ncomponents: { web: false }\n' });
    // The daemon's watcher takes a moment.
    const holders = () => projects('--with-target vp-check');
    for (let tries = 0; tries < 20 && (await holders()).includes('web'); tries++) await sleep(500);
    expect(await holders()).toEqual(['agent', 'api', 'vp-workspace']);
  } finally {
    await nx('daemon --stop');
  }
});
