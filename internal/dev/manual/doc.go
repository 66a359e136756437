// Package manual holds the tests of the README and the docs: their commands
// run and print what is shown, their links lead somewhere, and the architecture
// page names every package.
package manual
