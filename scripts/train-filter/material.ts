/** What the filter learns from: files of Debian packages, none of them in a benchmark. */

const inFolder = (folder: string, names: string, suffix = ''): string[] =>
  names.split(/\s+/).map((name) => `usr/${folder}/${name}${suffix}`);

const OPENCV = 'share/doc/opencv-doc/examples/data';

export const PHOTOGRAPHS = [
  ...inFolder(
    'share/wallpapers',
    'Autumn BytheWater ColdRipple ColorfulCups EveningGlow FallenLeaf Grey Kite OneStandsOut Path summer_1am',
    '/contents/images/2560x1600.jpg',
  ),
  ...inFolder(
    'share/palapeli/collection',
    'castle-maintenon cincinnati-bridge citrus-fruits european-honey-bee panther-chameleon-female',
    '.jpg',
  ),
  ...inFolder(
    'share/libjxl-testdata',
    `jxl/flower/flower.png external/wesaturate/500px/cvo9xd_keong_macan_srgb8.png
    external/wesaturate/500px/tmshre_riaphotographs_srgb8.png external/wesaturate/500px/u76c0g_bliznaca_srgb8.png`,
  ),
  ...inFolder(
    'lib/python3/dist-packages/skimage/data',
    'brick.png camera.png chelsea.png coins.png grass.png gravel.png ihc.png motorcycle_left.png rocket.jpg',
  ),
  ...inFolder(
    OPENCV,
    `aero1.jpg aloeL.jpg basketball1.png board.jpg building.jpg graf1.png home.jpg left.jpg leuvenA.jpg leuvenB.jpg
    rubberwhale1.png starry_night.jpg sudoku.png`,
  ),
];

/** Screenshots, scanned text and vector art. drawings.ts makes more. */
export const GRAPHICS = [
  ...inFolder(
    'share/gimp/2.0/help/en/images/using',
    `single-window-mode multi-window file-open-dialog export-jpeg-dialog export-png-dialog gimp-curves-tool-2-4-vs-2-6
    colormanagement-workflow2 save-image-overwrite`,
    '.png',
  ),
  ...inFolder(OPENCV, 'imageTextN.png cards.png'),
  ...inFolder(
    'share/wallpapers',
    `Altai/contents/images/1080x1920.png SafeLanding/contents/images/1622x2880.jpg
    FlyingKonqui/contents/images/2560x1600.png Canopee/contents/images/3840x2160.png`,
  ),
];

/** examples.ts also films the pictures above with a moving camera. */
export const CLIPS = inFolder(OPENCV, 'vtest.avi tree.avi');
