// A row holds `places` lines of `channels` entries. `affine` holds the gains, then the shifts.

const VARIANCE_FLOOR: f64 = 1e-5;

let mean: f64 = 0;
let inverseDeviation: f64 = 0;

function measure(input: usize, places: i32, channels: i32, first: i32, size: i32): void {
  let sum: f64 = 0;
  let squares: f64 = 0;
  for (let place = 0; place < places; place++) {
    for (let channel = first; channel < first + size; channel++) {
      const entry = f64(load<f32>(input + (place * channels + channel) * 4));
      sum += entry;
      squares += entry * entry;
    }
  }
  mean = sum / (places * size);
  inverseDeviation = 1 / sqrt(max(0, squares / (places * size) - mean * mean) + VARIANCE_FLOOR);
}

export function normalize(
  result: usize,
  input: usize,
  affine: usize,
  rows: i32,
  places: i32,
  channels: i32,
  groups: i32,
): void {
  const size = channels / groups;
  for (; rows > 0; rows--, result += places * channels * 4, input += places * channels * 4) {
    for (let first = 0; first < channels; first += size) {
      measure(input, places, channels, first, size);
      for (let channel = first; channel < first + size; channel++) {
        const gain = inverseDeviation * load<f32>(affine + channel * 4);
        const shift = f64(load<f32>(affine + (channels + channel) * 4));
        for (let at = channel * 4; at < places * channels * 4; at += channels * 4) {
          store<f32>(result + at, f32((load<f32>(input + at) - mean) * gain + shift));
        }
      }
    }
  }
}

/** The slopes at the input, and each row's own gradient of the gains and shifts. */
export function normalizeBack(
  result: usize,
  gradients: usize,
  slopes: usize,
  input: usize,
  affine: usize,
  rows: i32,
  places: i32,
  channels: i32,
  groups: i32,
): void {
  const size = channels / groups;
  const bytes = places * channels * 4;
  for (; rows > 0; rows--, result += bytes, slopes += bytes, input += bytes, gradients += channels * 8) {
    for (let first = 0; first < channels; first += size) {
      measure(input, places, channels, first, size);
      let meanSlope: f64 = 0;
      let meanProduct: f64 = 0;
      for (let channel = first; channel < first + size; channel++) {
        let ofGain: f64 = 0;
        let ofShift: f64 = 0;
        for (let at = channel * 4; at < bytes; at += channels * 4) {
          ofGain += (load<f32>(input + at) - mean) * inverseDeviation * load<f32>(slopes + at);
          ofShift += load<f32>(slopes + at);
        }
        store<f32>(gradients + channel * 4, f32(ofGain));
        store<f32>(gradients + (channels + channel) * 4, f32(ofShift));
        meanProduct += (ofGain * load<f32>(affine + channel * 4)) / (places * size);
        meanSlope += (ofShift * load<f32>(affine + channel * 4)) / (places * size);
      }
      for (let channel = first; channel < first + size; channel++) {
        const gain = f64(load<f32>(affine + channel * 4));
        for (let at = channel * 4; at < bytes; at += channels * 4) {
          const standard = (load<f32>(input + at) - mean) * inverseDeviation;
          const slope = gain * load<f32>(slopes + at) - meanSlope - standard * meanProduct;
          store<f32>(result + at, f32(slope * inverseDeviation));
        }
      }
    }
  }
}
