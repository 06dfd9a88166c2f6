export CGO_ENABLED := 0
export PATH := $(PATH):/usr/sbin:/sbin

VERSION := $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
LINT_VERSION := v2.15.0
LINT := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/meshlab/golangci-lint-$(LINT_VERSION)/golangci-lint

.PHONY: meshlab test tools lint cross fuzz schemas clean

meshlab:
	go build -ldflags '-X meshlab/orchestrator/cli.version=$(VERSION)' -o $@ .

# Most of the end-to-end tests wait for the real clock, so more of them run at once than there are cores.
test: tools
	go build ./...
	go test -parallel 4 -timeout 30m ./...

tools:
	@.ci/install-tools

lint: $(LINT)
	$(LINT) run

$(LINT):
	GOBIN=$(dir $@) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

cross:
	GOOS=darwin GOARCH=arm64 go build ./...
	GOOS=windows GOARCH=amd64 go build ./...

FUZZ_TIME ?= 30s
fuzz:
	grep -rHo --include='*_test.go' '^func Fuzz[A-Za-z]*' . | while IFS=: read -r file target; do \
		go test "$$(dirname $$file)" -run '^$$' -fuzz "^$${target#func }$$" -fuzztime $(FUZZ_TIME) || exit; done

schemas: meshlab
	for kind in topology experiment; do ./meshlab schema $$kind >docs/$$kind.schema.json; done

clean:
	rm -rf meshlab
