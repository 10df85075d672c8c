import { sorted } from '@vp/core/system';
import { history } from '../testing/model';
import { VARIABLE_NAMES } from './variables';

test('the variables are in code point order', () => {
  expect(VARIABLE_NAMES).toEqual(sorted(VARIABLE_NAMES));
});

const RELEASE = 'on release/2.1; commit; commit';

test.each([
  [
    'tag v1.2.3-4',
    '',
    {
      PreReleaseTagWithDash: '-4',
      PreReleaseLabelWithDash: '',
      LegacySemVer: '1.2.3-4',
      WeightedPreReleaseNumber: '55004',
    },
  ],
  [
    'tag v1.2.3-rc1+linux',
    '',
    {
      FullSemVer: '1.2.3-rc1',
      NuGetVersion: '1.2.3-rc1',
      PreReleaseNumber: '',
      WeightedPreReleaseNumber: '60000',
    },
  ],
  [
    'tag v1.2.3',
    'tag-pre-release-weight: 5',
    {
      BuildMetaDataPadded: '',
      CommitsSinceVersionSourcePadded: '0000',
      WeightedPreReleaseNumber: '5',
    },
  ],
  [
    RELEASE,
    'legacy-semver-padding: 2, build-metadata-padding: 1, commits-since-version-source-padding: -1',
    {
      NuGetPreReleaseTag: 'beta01',
      BuildMetaDataPadded: '2',
      CommitsSinceVersionSourcePadded: '0002',
    },
  ],
  [
    RELEASE,
    'update-build-number: false',
    {
      FullSemVer: '2.1.0-beta.1',
      FullBuildMetaData: expect.stringMatching(/^Branch\.release-2\.1\.Sha\.\w{40}$/),
    },
  ],
  [RELEASE, 'next-version: 3', { VersionSourceSha: '', CommitsSinceVersionSource: '3' }],
])('after "%s" with {%s}', async (script, config, variables) => {
  expect(await history(script).variables(`{ ${config} }`)).toMatchObject(variables);
});
