// Package version tells which build of the commands is running.
package version

import "runtime/debug"

// release overrides what Go recorded, when set with
//
//	-ldflags "-X github.com/logpolar-go/logpolar/internal/util/version.release=v1.2.3"
var release string

// String returns the release, or else the module version that Go derived from
// the checkout, or else "devel".
func String() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
