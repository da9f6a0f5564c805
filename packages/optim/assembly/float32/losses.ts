const SOFTMAX: i32 = 0;
const LOGISTIC: i32 = 1;

function softmaxLoss(slopes: usize, scores: usize, label: f64, width: i32): f64 {
  const isClass = label >= 0 && label < width && label === floor(label);
  let largest: f64 = isClass ? -Infinity : NaN;
  for (let at = 0; at < width; at++) largest = max(largest, f64(load<f32>(scores + at * 4)));
  let sum: f64 = 0;
  for (let at = 0; at < width; at++) sum += Math.exp(load<f32>(scores + at * 4) - largest);
  const logSum = largest + Math.log(sum);
  for (let at = 0; at < width; at++) {
    store<f32>(slopes + at * 4, f32(Math.exp(load<f32>(scores + at * 4) - logSum) - (label === at ? 1 : 0)));
  }
  return isClass ? logSum - load<f32>(scores + i32(label) * 4) : NaN;
}

/** Each row's softmax, logistic or squared loss, and its slopes. A label that the loss cannot take gives NaN. */
export function losses(
  values: usize,
  slopes: usize,
  scores: usize,
  labels: usize,
  rows: i32,
  width: i32,
  kind: i32,
): void {
  for (; rows > 0; rows--, values += 8, labels += 8, slopes += width * 4, scores += width * 4) {
    const label = load<f64>(labels);
    const score = f64(load<f32>(scores));
    if (kind === SOFTMAX) {
      store<f64>(values, softmaxLoss(slopes, scores, label, width));
    } else if (kind === LOGISTIC) {
      store<f64>(values, max(score, 0) + Math.log(1 + Math.exp(-abs(score))) - label * score);
      store<f32>(slopes, f32(1 / (1 + Math.exp(-score)) - label));
    } else {
      store<f64>(values, ((score - label) * (score - label)) / 2);
      store<f32>(slopes, f32(score - label));
    }
  }
}
