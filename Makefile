export CGO_ENABLED := 0
export GOFLAGS := $(shell go env GOFLAGS) -trimpath
export PATH := $(PATH):/usr/sbin:/sbin

VERSION := $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
LINT_VERSION := v2.15.0
LINT := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/meshlab/golangci-lint-$(LINT_VERSION)/golangci-lint

BUILD := go build -ldflags '-s -X meshlab/orchestrator/cli.version=$(VERSION)'
PREFIX ?= $(if $(filter 0,$(shell id -u)),/usr/local,$(HOME)/.local)
PLATFORMS ?= linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64
DIST ?= dist

.PHONY: meshlab install uninstall dist test tools lint cross fuzz bench schemas clean

meshlab:
	$(BUILD) -o $@ .

share := $(DESTDIR)$(PREFIX)/share
bash_completion := $(share)/bash-completion/completions
zsh_completion := $(share)/zsh/site-functions
fish_completion := $(share)/fish/vendor_completions.d

install: meshlab
	mkdir -p "$(DESTDIR)$(PREFIX)/bin" "$(bash_completion)" "$(zsh_completion)" "$(fish_completion)"
	install -m 755 meshlab "$(DESTDIR)$(PREFIX)/bin/meshlab"
	./meshlab completion bash >"$(bash_completion)/meshlab"
	./meshlab completion zsh >"$(zsh_completion)/_meshlab"
	./meshlab completion fish >"$(fish_completion)/meshlab.fish"
	@case ":$$PATH:" in *":$(PREFIX)/bin:"*) ;; *) echo "Add $(PREFIX)/bin to your PATH." ;; esac

uninstall:
	rm -f "$(DESTDIR)$(PREFIX)/bin/meshlab" "$(bash_completion)/meshlab" "$(zsh_completion)/_meshlab" "$(fish_completion)/meshlab.fish"

dist: $(PLATFORMS:%=dist-%)
	cd "$(DIST)" && $(if $(shell command -v sha256sum),sha256sum,shasum -a 256) meshlab-$(VERSION)-* >SHA256SUMS

dist-%: name = meshlab-$(VERSION)-$*
dist-%:
	rm -rf "$(DIST)/$(name)" && mkdir -p "$(DIST)/$(name)"
	GOOS=$(firstword $(subst -, ,$*)) GOARCH=$(lastword $(subst -, ,$*)) $(BUILD) -o "$(DIST)/$(name)/" .
	cp -R README.md LICENSE docs experiments topologies results "$(DIST)/$(name)"
	cd "$(DIST)" && rm $(name)/*/embed.go && $(if $(filter windows-%,$*),zip -qr $(name).zip,tar czf $(name).tar.gz) $(name) && rm -r $(name)

# The end-to-end tests go last, so that the others do not make their labs late. Most of them wait for the real
# clock, so more run at once than there are cores.
test: tools
	go build ./...
	go test $$(go list ./... | grep -v /e2e$$)
	go test -parallel 4 -timeout 30m ./orchestrator/e2e

tools:
	@.ci/install-tools

lint: $(LINT)
	$(LINT) run

$(LINT):
	GOBIN=$(dir $@) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

cross:
	GOOS=darwin GOARCH=arm64 go build ./...
	GOOS=windows GOARCH=amd64 go build ./...

# For a quiet machine. BENCH=NS3 picks those whose names match.
BENCH ?= .
bench:
	go test ./orchestrator/e2e -run '^$$' -bench '$(BENCH)' -benchtime 1x -timeout 1h -v

FUZZ_TIME ?= 30s
fuzz:
	grep -rHo --include='*_test.go' '^func Fuzz[A-Za-z]*' . | while IFS=: read -r file target; do \
		go test "$$(dirname $$file)" -run '^$$' -fuzz "^$${target#func }$$" -fuzztime $(FUZZ_TIME) || exit; done

schemas: meshlab
	for kind in topology experiment; do ./meshlab schema $$kind >docs/$$kind.schema.json; done

clean:
	rm -rf meshlab dist
