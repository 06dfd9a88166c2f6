version: "2"
linters:
  enable: [errorlint, nilerr, unconvert, bodyclose, copyloopvar, nolintlint, predeclared, wastedassign]
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
issues:
  max-same-issues: 0
  max-issues-per-linter: 0
