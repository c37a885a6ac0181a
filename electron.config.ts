/** The desktop packages: `npm run package` makes this system's, and `npm run package -- --dir` only the unpacked app. */
import type { AfterPackContext, Configuration } from 'electron-builder';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';

/** A runtime on the disk, to package in place of the official download. */
const runtime = process.env.ELECTRON_OVERRIDE_DIST_PATH;
const runtimeVersion = runtime && readFileSync(join(runtime, 'version'), 'utf8').trim();
const hasFileProtocolFuse = !runtimeVersion || Number.parseInt(runtimeVersion) >= 29;

/** The folder that scripts/build-ffmpeg.sh fills. Its programs are packaged in place of the old ones from npm. */
const ffmpegFolder = process.env.BRAID_FFMPEG;

const isNonFree = (program: string): boolean => readFileSync(program).includes('--enable-nonfree');

function checkBuiltPrograms(folder: string): void {
  for (const name of ['ffmpeg', 'ffprobe']) {
    const program = join(folder, process.platform === 'win32' ? `${name}.exe` : name);
    if (!existsSync(program)) throw new Error(`${program} is missing. Build it with scripts/build-ffmpeg.sh.`);
    if (isNonFree(program)) throw new Error(`${program} is non-free, and may not be redistributed.`);
  }
}
if (ffmpegFolder) checkBuiltPrograms(ffmpegFolder);

/** Such a runtime comes with an app of its own. */
function removeDefaultApp({ appOutDir, packager }: AfterPackContext): void {
  for (const name of ['app', 'default_app.asar']) {
    rmSync(join(packager.getResourcesDir(appOutDir), name), { recursive: true, force: true });
  }
}

/** An FFmpeg that was configured as non-free may not be passed on. Without it, Braid looks for one that is installed. */
function removeNonFreePrograms({ appOutDir, packager }: AfterPackContext): void {
  const modules = join(packager.getResourcesDir(appOutDir), 'app.asar.unpacked', 'node_modules');
  for (const path of existsSync(modules) ? readdirSync(modules, { recursive: true, encoding: 'utf8' }) : []) {
    const isProgram = /-installer[/\\]\w+-\w+[/\\]ff(mpeg|probe)(\.exe)?$/.test(path);
    if (!isProgram || !isNonFree(join(modules, path))) continue;
    console.warn(`Leaving out ${path}, which may not be redistributed. Set BRAID_FFMPEG to package a free one.`);
    rmSync(join(modules, path));
  }
}

const FILES = [
  'dist/{desktop,jobs,renderer}/**',
  'assets/{icon.png,samples/**}',
  // The bundles have their own copies.
  '!node_modules/{papaparse,zod}/**',
  '!node_modules/fluent-ffmpeg/{coverage,doc,tools}/**',
  // The same library in the two forms that Braid does not load.
  '!node_modules/libheif-js/{libheif/**,libheif-wasm/libheif-bundle.*}',
  ...(ffmpegFolder ? ['!node_modules/@ff{mpeg,probe}-installer/**'] : []),
];

const config: Configuration = {
  appId: 'app.braid.desktop',
  copyright: 'Copyright © 2026 The Braid contributors',
  directories: { output: 'release', buildResources: 'assets' },
  artifactName: '${productName}-${version}-${os}-${arch}.${ext}',
  icon: 'assets/icon.png',
  // A deb must name a home page. The release workflow gives the repository's.
  extraMetadata: { homepage: process.env.BRAID_HOMEPAGE },
  publish: null,

  files: FILES,
  // Binaries, what they load and the samples that they read: only Electron can see into the archive.
  asarUnpack: ['assets/**', 'node_modules/{@img,@emnapi,tslib,libheif-js,@ffmpeg-installer,@ffprobe-installer}/**'],
  extraResources: [
    'LICENSE',
    'NOTICE.md',
    'licences/**',
    'assets/README.md',
    ...(ffmpegFolder ? [{ from: ffmpegFolder, to: 'ffmpeg' }] : []),
  ],
  npmRebuild: false,
  // The default toolset's AppImage needs FUSE 2, and its desktop entry always turns the sandbox off.
  toolsets: { appimage: '1.0.3' },
  ...(runtime && { electronDist: runtime, electronVersion: runtimeVersion, afterExtract: removeDefaultApp }),
  afterPack: removeNonFreePrograms,

  electronFuses: {
    runAsNode: false,
    enableNodeOptionsEnvironmentVariable: false,
    enableNodeCliInspectArguments: false,
    enableEmbeddedAsarIntegrityValidation: true,
    onlyLoadAppFromAsar: true,
    grantFileProtocolExtraPrivileges: hasFileProtocolFuse ? false : undefined,
    // Changing fuses breaks the signature without which Apple silicon runs nothing.
    resetAdHocDarwinSignature: true,
  },

  fileAssociations: [
    {
      ext: 'braid',
      name: 'Braid description',
      description: 'Braid description',
      mimeType: 'application/x-braid',
      role: 'Viewer',
    },
  ],
  linux: {
    target: ['AppImage', 'deb'],
    // The name `braid` belongs to the command line.
    executableName: 'braid-desktop',
    category: 'Graphics',
    synopsis: 'Multiple-description image and video coding',
    maintainer: 'The Braid contributors',
    // Inside Electron on Linux, only sharp's WebAssembly build is safe.
    files: [...FILES, '!node_modules/@img/sharp-{linux,libvips}*/**'],
  },
  mac: { target: 'dmg', category: 'public.app-category.graphics-design' },
  win: { target: 'nsis' },
  // electron-builder registers file associations only in an install for all users.
  nsis: { oneClick: false, perMachine: true, allowToChangeInstallationDirectory: true },
};

export default config;
