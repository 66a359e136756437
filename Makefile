VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
BUILD = go build -trimpath -ldflags "-s -w -X github.com/logpolar-go/logpolar/internal/util/version.release=$(VERSION)"

.PHONY: build example generate test test-race test-fma lint bench pictures dist clean help

build: ## Build track and momentgen into bin/
	$(BUILD) -o bin/ ./cmd/...

example: ## Track the example log
	go run ./cmd/track run testdata/example.csv

generate: ## Derive generated/ again
	go generate ./...

test: ## Run the tests
	go test ./...

test-race: ## Run them under the race detector
	go test -race ./...

test-fma: ## Run them with fused multiply-adds, on amd64
	GOAMD64=v3 go test ./...

lint: ## Run go vet and golangci-lint
	go vet ./...
	bash .ci/lint

bench: ## Measure each speed against its baseline (two baselines need SymPy, NumPy and gcc)
	go run ./internal/dev/bench/ratios

pictures: build ## Draw the manual's pictures again
	go run ./internal/dev/pictures docs/pictures
	bin/track run -example -smooth -units nautical -o bin/ship.csv -report bin/ship.html
	bin/track fix -example -sigma 9.5 -o bin/collars.csv -report bin/collars.html
	cp bin/ship-figures/chart.svg docs/pictures/ship.svg
	cp bin/collars-figures/overview.svg docs/pictures/collars.svg

dist: ## Build an archive for each platform into dist/
	rm -rf dist
	@set -e; for platform in $(PLATFORMS); do \
		os=$${platform%/*} arch=$${platform#*/}; name=logpolar-$(VERSION)-$$os-$$arch; \
		CGO_ENABLED=0 GOOS=$$os GOARCH=$$arch $(BUILD) -o dist/$$name/ ./cmd/...; \
		cp -R README.md docs dist/$$name; \
		if [ $$os = windows ]; then go run ./internal/dev/zipdir dist/$$name; else tar -C dist -czf dist/$$name.tar.gz $$name; fi; \
		rm -r dist/$$name; ls dist/$$name.*; \
	done

clean: ## Remove bin/ and dist/
	rm -rf bin dist

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "%-10s %s\n", $$1, $$2 }' Makefile
