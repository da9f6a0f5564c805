packages:
  - packages/*
  - examples/plugin
verifyDepsBeforeRun: install
ignoredBuiltDependencies:
  - esbuild
