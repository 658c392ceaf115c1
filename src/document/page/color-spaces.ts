// https://drafts.csswg.org/css-color-4/#color-conversion

type Matrix = readonly (readonly number[])[];

/** Each gives linear sRGB: from linear Display P3, from Lab's XYZ as shares of its white, and from Oklab's cones. */
const FROM_P3: Matrix = [
  [1.22494, -0.22494, 0],
  [-0.042057, 1.042057, 0],
  [-0.019638, -0.078636, 1.098274],
];
const FROM_XYZ: Matrix = [
  [3.022233, -1.617386, -0.404847],
  [-0.943848, 1.916254, 0.027594],
  [0.069386, -0.228977, 1.159591],
];
const FROM_CONES: Matrix = [
  [4.076742, -3.307712, 0.23097],
  [-1.268438, 2.609757, -0.341319],
  [-0.004196, -0.703419, 1.707615],
];
const OKLAB_TO_CONES: Matrix = [
  [1, 0.396338, 0.215804],
  [1, -0.105561, -0.063854],
  [1, -0.089484, -1.291486],
];

/** Red, green and blue from 0 to 1. As in a browser, a channel beyond that is cut off. */
export function toSRGB(space: string, components: number[]): number[] {
  const [first, second, third] = components;
  switch (space) {
    case "rgb":
      return components.map((channel) => share(channel / 255));
    case "srgb":
      return components.map(share);
    case "hsl": {
      const middle = share(third / 100);
      const swing = share(second / 100) * Math.min(middle, 1 - middle);
      return pureHue(first).map((channel) => middle + swing * (2 * channel - 1));
    }
    case "hwb": {
      const [white, black] = [second, third].map((part) => Math.max(0, part));
      const all = Math.max(100, white + black);
      return pureHue(first).map((channel) => share((white + channel * (all - white - black)) / all));
    }
    case "lch":
    case "oklch": {
      const [chroma, angle] = [Math.max(0, second), (third * Math.PI) / 180];
      return toSRGB(space.replace("ch", "ab"), [first, chroma * Math.cos(angle), chroma * Math.sin(angle)]);
    }
    case "lab": {
      const y = (100 * share(first / 100) + 16) / 116;
      const roots = [y + second / 500, y, y - third / 200];
      const xyz = roots.map((root) => (root > 6 / 29 ? root ** 3 : (108 / 841) * (root - 4 / 29)));
      return times(FROM_XYZ, xyz).map(withGamma);
    }
    case "oklab": {
      const cones = times(OKLAB_TO_CONES, [share(first), second, third]).map((root) => root ** 3);
      return times(FROM_CONES, cones).map(withGamma);
    }
    case "display-p3":
      return times(FROM_P3, components.map(withoutGamma)).map(withGamma);
    default:
      return components.map(withGamma);
  }
}

function share(value: number): number {
  return Math.min(1, Math.max(0, value || 0));
}

/** Each channel is strongest within 60 degrees of its own hue, and weakest beyond 120. */
function pureHue(hue: number): number[] {
  return [0, 120, 240].map((own) => share(2 - Math.abs(((((hue - own) % 360) + 540) % 360) - 180) / 60));
}

function times(matrix: Matrix, [x, y, z]: number[]): number[] {
  return matrix.map(([a, b, c]) => a * x + b * y + c * z);
}

function withGamma(light: number): number {
  return share(light > 0.0031308 ? 1.055 * light ** (1 / 2.4) - 0.055 : 12.92 * light);
}

function withoutGamma(channel: number): number {
  const size = Math.abs(channel);
  return size > 0.04045 ? Math.sign(channel) * ((size + 0.055) / 1.055) ** 2.4 : channel / 12.92;
}
