import { testWith } from '../support/tools';
import { zip } from './support/archives';
import { createSandbox, type Sandbox } from './support/sandbox';

function publish(box: Sandbox, module: string, tags: string[], commits: string[] = []) {
  const goMod = `module ${module}\n\ngo 1.21\n`;
  box.routes.set(`/${module}/@v/list`, tags.join('\n'));
  for (const version of [...commits, ...tags]) {
    const [route, folder] = [`/${module}/@v/${version}`, `${module}@${version}`];
    box.routes.set(`${route}.info`, { Version: version });
    box.routes.set(`/${module}/@latest`, { Version: version });
    box.routes.set(`${route}.mod`, goMod);
    box.routes.set(
      `${route}.zip`,
      zip({ [`${folder}/go.mod`]: goMod, [`${folder}/a.go`]: 'package a\n' }),
    );
  }
}

testWith('go', 'bash')('Go updates tagged and untagged modules', async () => {
  const box = await createSandbox();
  const [older, newer] = [
    'v0.0.0-20240101000000-aaaaaaaaaaaa',
    'v0.0.0-20250101000000-bbbbbbbbbbbb',
  ];
  publish(box, 'corp.test/log', ['v1.0.0', 'v1.4.0', 'v1.5.0-rc.1']);
  publish(box, 'corp.test/raw', [], [older, newer]);
  Object.assign(box.env, {
    GOPROXY: box.url,
    GOSUMDB: 'off',
    GOTOOLCHAIN: 'local',
    GOFLAGS: '-modcacherw',
  });
  const goMod = (log: string, raw: string) =>
    `module corp.test/app\n\ngo 1.21\n\nrequire (\n\tcorp.test/log ${log} // why\n\tcorp.test/raw ${raw}\n)\n`;
  box.repo.write({
    'go.mod': goMod('v1.0.0', older),
    'app.go': 'package app\n\nimport (\n\t_ "corp.test/log"\n\t_ "corp.test/raw"\n)\n',
  });
  // Its uploader would go on writing in the home folder after the test.
  await box.must('go', 'telemetry', 'off');
  await box.must('go', 'mod', 'tidy');

  expect(await box.rows('name target status', 'update', '-y')).toEqual([
    'corp.test/log v1.4.0 Updated',
    `corp.test/raw ${newer} Updated`,
  ]);
  expect(box.repo.read('go.mod')).toBe(goMod('v1.4.0', newer));
  expect(box.repo.read('go.sum')).toContain('corp.test/log v1.4.0 h1:');
  await box.must('go', 'mod', 'tidy', '-diff');
});
