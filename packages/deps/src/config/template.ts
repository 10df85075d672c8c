/** What `vp deps config --init` writes. With its examples uncommented it is valid too. */
export const TEMPLATE = `# The config of "vp deps". Its commands run in your shell, so review it as you would a script.
# "vp deps config --show-effective" prints it merged with the built-in rules.
extends: [default]

# Let a release age before you take it.
#min_age_days: 3

# Patterns of versions never to take. Prereleases are left out already.
#exclude_versions: ['^0\\.0\\.']

#rules:
#  npm:
#    # Names or patterns of packages to leave alone.
#    ignore: [typescript, '^@types/']
#    # Packages that move together or not at all.
#    groups:
#      react: [react, react-dom]
#    # Packages that move one version at a time.
#    incremental: [nx]
#    package_overrides:
#      eslint: { constraint: '<', version: 10.0.0 }
#  composer:
#    enabled: false

# If one of these fails, every manifest and lock file is put back.
#system_tests:
#  run_mode: after_all
#  tests:
#    - name: unit
#      commands: |
#        npm ci
#        npm test
`;
