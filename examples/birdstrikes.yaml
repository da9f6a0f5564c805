# 10,000 reports of aircraft striking wildlife (US Federal Aviation Administration), from the vega-datasets package.
version: 1
data: ../node_modules/vega-datasets/data/birdstrikes.csv
# The comparison of day and night leaves the twilight out.
read: { missing: [Dawn, Dusk] }

# Bounds and levels are public knowledge about such reports. They are never read from the file.
columns:
  Speed IAS in knots: { bounds: [0, 350] }
  Cost Total $: { bounds: [0, 10000] }
  Wildlife Size: { levels: [Small, Medium, Large] }
  Phase of flight: { levels: [Approach, Climb, Descent, Landing Roll, Parked, Take-off run, Taxi] }
  Time of day: { levels: [Day, Night], public: true }

budget: { epsilon: 2, delta: 1e-6 }

analyses:
  - { name: mean speed, method: mean, x: Speed IAS in knots, epsilon: 0.1 }
  - { name: 90th percentile of speed, method: quantile, x: Speed IAS in knots, q: 0.9, epsilon: 0.4 }
  - { name: strikes by phase, method: histogram, x: Phase of flight, epsilon: 0.2 }
  - {
      name: speed differs at night,
      method: dp-mmd,
      x: Speed IAS in knots,
      group: Time of day,
      bandwidth: 50,
      epsilon: 0.1,
    }
  - { name: speed and cost, method: micr-lap, x: Speed IAS in knots, y: Cost Total $, share: 1 }
  - { name: speed model, method: fm-linear, x: [Wildlife Size, Time of day], y: Speed IAS in knots, share: 4 }
