import { testWith } from '../support/tools';
import { createWorkspace, ISOLATED, nxJson, PROJECTS } from './workspace';

const nxPackage = process.env.VP_OLDEST_NX;

testWith(nxPackage ? 'git' : 'VP_OLDEST_NX')(
  'the oldest supported Nx gates, plans and applies',
  async () => {
    const start = { ...PROJECTS, ...nxJson({ plugins: undefined }) };
    const { repo, env, nx, mustNx } = await createWorkspace(start, { nxPackage });
    expect(repo.read('node_modules/nx/package.json')).toContain('"version": "21.6.');
    await mustNx('g vp:init');
    await repo.commit('First', { 'packages/web/a.js': '' });
    await repo.commit('Second', { 'packages/api/a.js': '' });

    const gate = await nx('affected -t vp-check --base=HEAD~1', ISOLATED);
    expect(gate.failed).toEqual(['api:vp-check']);
    expect(gate.output).toContain('nx g vp:plan api=patch');
    await mustNx('g vp:plan --affected --bump=minor');
    expect(await mustNx('run-many -t vp-apply --batch')).toContain('1.2.3 -> 1.3.0');
    expect((await repo.vpWith({ env }, 'version', 'web')).stdout).toBe('0.5.0\n');
  },
);
