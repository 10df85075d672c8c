// Each language's own toolchain reads back what vp emits, with warnings as errors.
import path from 'node:path';
import { parse } from 'yaml';
import { Repo, ROOT, VP } from '../support/repo';
import { testWith } from '../support/tools';

// It means something in each of the languages, and ends in a backslash.
const TEXT =
  '=end a"b\'c\\d $x ${y} {$z} #{z} #@w */ /* ?> ??/ \\u0022 \\(q) `t` """ <&> %s {{Major}}' +
  '\r\n\t\x011 \x7f\x85 café 😀 \u2028 \u202e \ufeff \u{e0041} 7\\';

/** Each program prints the version, its three numbers, the hash, and a literal of its own template. */
const PRINTED = `2.3.4-rc.1+b5|2|3|4|${TEXT}|${TEXT}`;
const COMMENTS = '/* {{X}} */\n// {{X}}\n';

/** Emits the built-in formats, and the template `main` into the file that runs them. */
async function emitted(formats: Record<string, string>, file: string, main: string) {
  const repo = new Repo({ VERSION: 'v2.3.4-rc.1+b5\n', 'main.tmpl': main });
  const sets = ['X', 'ShortHash', 'BranchName'].flatMap((key) => ['--set', `${key}=${TEXT}`]);
  const emit = (...args: string[]) => repo.must(process.execPath, [VP, 'emit', ...args, ...sets]);
  for (const [format, output] of Object.entries(formats)) await emit(format, '-o', output);
  await emit('-f', 'main.tmpl', '-o', file);
  return repo;
}

async function expectPrinted(repo: Repo, program: string, ...args: string[]) {
  expect(await repo.run(program, args)).toMatchObject({ stdout: PRINTED, stderr: '', exitCode: 0 });
}

testWith('python3')('Python', async () => {
  const main = `import sys, v
# {{X}}
assert '{{X}}' == """{{X}}"""
parts = [v.__version__, *v.__version_tuple__, v.__git_hash__, "{{X}}"]
sys.stdout.buffer.write("|".join(map(str, parts)).encode())
`;
  const repo = await emitted({ python: 'v.py' }, 'main.py', main);
  await expectPrinted(repo, 'python3', '-W', 'error', 'main.py');
});

const SCRIPT = `import VERSION, * as v from "./v.mjs";
${COMMENTS}const same = ['{{X}}', \`{{X}}\`].every((text) => text === "{{X}}") && VERSION === v.VERSION;
if (same) process.stdout.write([VERSION, v.MAJOR, v.MINOR, v.PATCH, v.GIT_HASH, "{{X}}"].join("|"));
`;

test('JavaScript', async () => {
  await expectPrinted(
    await emitted({ js: 'v.mjs' }, 'main.mjs', SCRIPT),
    process.execPath,
    'main.mjs',
  );
});

test('TypeScript', async () => {
  const main = `${SCRIPT}declare const process: { stdout: { write(text: string): void } };\n`;
  const repo = await emitted({ ts: 'v.mts' }, 'main.mts', main);
  const tsc = path.join(ROOT, 'node_modules/typescript/bin/tsc');
  await repo.must(process.execPath, [
    tsc,
    '--strict',
    '--module',
    'nodenext',
    '--lib',
    'es5',
    'main.mts',
  ]);
  await expectPrinted(repo, process.execPath, 'main.mjs');
});

test('JSON and YAML', async () => {
  const repo = await emitted(
    { json: 'v.json', yaml: 'v.yaml' },
    'own.yml',
    '# {{X}}\nx: "{{X}}"\n',
  );
  const data = {
    ...{ version: '2.3.4', fullVersion: '2.3.4-rc.1+b5', major: 2, minor: 3, patch: 4 },
    ...{ prerelease: 'rc.1', metadata: 'b5', hash: TEXT, branch: TEXT },
    buildDate: expect.stringMatching(/^\d{4}-\d\d-\d\d$/),
  };
  expect(JSON.parse(repo.read('v.json'))).toEqual(data);
  expect(parse(repo.read('v.yaml'), { version: '1.1' })).toEqual(data);
  expect(parse(repo.read('own.yml'))).toEqual({ x: TEXT });
});

testWith('go', 'gofmt')('Go', async () => {
  const main = `package main

import (
\t"os"

\tv "app/version"
)

${COMMENTS}func main() {
\tdigit := func(n byte) string { return string([]byte{'|', '0' + n}) }
\tif v.GitBranch == v.GitHash && v.PreRelease+v.Metadata == "rc.1b5" && len(v.BuildDate) == 10 {
\t\tos.Stdout.WriteString(v.Version + digit(v.Major) + digit(v.Minor) + digit(v.Patch) + "|" + v.GitHash + "|{{X}}")
\t}
}
`;
  const repo = await emitted({ go: 'version/version.go' }, 'main.go', main);
  repo.write({ 'go.mod': 'module app\n\ngo 1.18\n' });
  expect(await repo.must('gofmt', ['-l', 'version'])).toBe('');
  await expectPrinted(repo, 'go', 'run', '.');
});

const C_MAIN = `${COMMENTS}int main(void) {
  printf("%s|%d|%d|%d|%s|%s", VERSION_STRING, VERSION_MAJOR, VERSION_MINOR, VERSION_PATCH, GIT_SHA, "{{X}}");
  return strcmp(GIT_HASH, GIT_SHA) || strcmp(VERSION, VERSION_STRING);
}
`;
const STRICT = ['-Wall', '-Wextra', '-Wpedantic', '-Werror'];
const includes = (header: string) =>
  `#include <stdio.h>\n#include <string.h>\n#include "${header}"\n#include "${header}"\n`;

testWith('gcc', 'g++')('C, also called from C++', async () => {
  const repo = await emitted({ c: 'v.c', 'c-header': 'v.h' }, 'main.c', includes('v.h') + C_MAIN);
  await repo.must('gcc', ['-std=c99', ...STRICT, '-o', 'app', 'main.c', 'v.c']);
  await expectPrinted(repo, repo.path('app'));
  await repo.must('gcc', ['-std=c89', '-c', ...STRICT, 'v.c']);
  await repo.must('g++', [...STRICT, '-o', 'app', 'v.o', '-x', 'c++', 'main.c']);
  await expectPrinted(repo, repo.path('app'));
});

testWith('g++')('C++', async () => {
  const main = `${includes('v.hpp')}using namespace version;\n${C_MAIN}`;
  const repo = await emitted({ cpp: 'v.cpp', 'cpp-header': 'v.hpp' }, 'main.cpp', main);
  await repo.must('g++', ['-std=c++11', ...STRICT, '-o', 'app', 'main.cpp', 'v.cpp']);
  await expectPrinted(repo, repo.path('app'));
});

testWith('javac', 'java')('Java', async () => {
  const main = `import static version.Version.*;
${COMMENTS}class Main {
  public static void main(String[] args) throws Exception {
    String text = VERSION + "|" + MAJOR + "|" + MINOR + "|" + PATCH + "|" + GIT_HASH + "|{{X}}";
    System.out.write(text.getBytes("UTF-8"));
    System.out.flush();
  }
}
`;
  const repo = await emitted({ java: 'version/Version.java' }, 'Main.java', main);
  await repo.must('javac', [
    '-encoding',
    'ascii',
    '-Xlint:all',
    '-Werror',
    '-cp',
    '.',
    'Main.java',
  ]);
  await expectPrinted(repo, 'java', '-cp', '.', 'Main');
});

testWith('kotlinc', 'kotlin')('Kotlin', async () => {
  const main = `import version.Version
${COMMENTS}fun main() {
  val parts = with(Version) { listOf(VERSION, MAJOR, MINOR, PATCH, GIT_HASH, "{{X}}") }
  System.out.write(parts.joinToString("|").toByteArray())
  System.out.flush()
}
`;
  const repo = await emitted({ kotlin: 'Version.kt' }, 'main.kt', main);
  await repo.must('kotlinc', [
    '-J-XX:TieredStopAtLevel=1',
    '-Werror',
    '-d',
    'out',
    'main.kt',
    'Version.kt',
  ]);
  expect(await repo.must('kotlin', ['-cp', 'out', 'MainKt'])).toBe(PRINTED);
});

testWith('dotnet')('C#', async () => {
  const main = `using V = Version.VersionInfo;
${COMMENTS}var text = string.Join("|", V.Version, V.Major, V.Minor, V.Patch, V.GitHash, "{{X}}");
System.Console.OpenStandardOutput().Write(System.Text.Encoding.UTF8.GetBytes(text));
`;
  const repo = await emitted({ csharp: 'Version.cs' }, 'Main.cs', main);
  repo.write({
    'nuget.config': '<configuration><packageSources><clear /></packageSources></configuration>',
    'app.csproj': `<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup>
      <TargetFramework>net$(BundledNETCoreAppTargetFrameworkVersion)</TargetFramework>
      <OutputType>Exe</OutputType><GenerateDocumentationFile>true</GenerateDocumentationFile>
      <UseAppHost>false</UseAppHost><InvariantGlobalization>true</InvariantGlobalization>
    </PropertyGroup></Project>`,
  });
  const env = {
    DOTNET_CLI_TELEMETRY_OPTOUT: '1',
    DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE: '1',
    DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: '1',
  };
  await repo.must('dotnet', ['build', '-warnaserror', '--disable-build-servers', '-o', 'out'], {
    env,
  });
  await expectPrinted(repo, 'dotnet', 'out/app.dll');
});

testWith('php')('PHP', async () => {
  const main = `<?php
require "v.php";
use MyApp\\Version as V;
${COMMENTS}# {{X}}
$all = [VERSION, MAJOR, MINOR, PATCH, GIT_HASH];
if ($all === [V::VERSION, V::MAJOR, V::MINOR, V::PATCH, V::GIT_HASH]) echo implode("|", $all), "|{{X}}";
`;
  const repo = await emitted({ php: 'v.php' }, 'main.php', main);
  await expectPrinted(
    repo,
    'php',
    '-d',
    'error_reporting=-1',
    '-d',
    'display_errors=1',
    'main.php',
  );
});

testWith('ruby')('Ruby', async () => {
  const main = `require_relative "v"
include Versionator
# {{X}}
=begin
{{X}}
=end
$stdout.binmode.write([VERSION, MAJOR, MINOR, PATCH, GIT_HASH, "{{X}}"].join("|"))
`;
  await expectPrinted(await emitted({ ruby: 'v.rb' }, 'main.rb', main), 'ruby', '-w', 'main.rb');
});

testWith('rustc')('Rust', async () => {
  const main = `mod v;
mod unused { include!("v.rs"); }
${COMMENTS}fn main() {
    let major: u32 = v::MAJOR;
    print!("{}|{}|{}|{}|{}|{}", v::VERSION, major, v::MINOR, v::PATCH, v::GIT_HASH, "{{X}}");
}
`;
  const repo = await emitted({ rust: 'v.rs' }, 'main.rs', main);
  await repo.must('rustc', ['-D', 'warnings', 'main.rs']);
  await expectPrinted(repo, repo.path('main'));
});

testWith('dart')('Dart', async () => {
  const main = `import "dart:convert";
import "dart:io";
import "v.dart";
${COMMENTS}void main() {
  final text = [version, major, minor, patch, gitHash, "{{X}}"].join("|");
  if ('{{X}}' == gitHash) stdout.add(utf8.encode(text));
}
`;
  await expectPrinted(await emitted({ dart: 'v.dart' }, 'main.dart', main), 'dart', 'main.dart');
});

test('Swift, as text, for neither Debian 12 nor conda-forge has its compiler', async () => {
  const repo = new Repo({ VERSION: '2.3.4\n' });
  expect((await repo.vp('emit', 'swift', '--set', 'ShortHash="\\(a)')).stdout).toBe(
    String.raw`// Code generated by vp. DO NOT EDIT.

public let VERSION: String = "2.3.4"
public let MAJOR: Int = 2
public let MINOR: Int = 3
public let PATCH: Int = 4
public let GIT_HASH: String = "\"\\(a)"
`,
  );
});
