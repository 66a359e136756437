package auto

import (
	"slices"

	"github.com/logpolar-go/logpolar/filter"
)

// history keeps the bearings so far in a bounded number of nodes, in order of
// time: fine ones for the recent past and coarser ones further back. Only one
// sensor's bearings are merged, since it is where two cross that gives the range.
type history struct {
	nodes   []node
	sensors int // one more than the highest number so far
}

// The history holds mostNodes, and nodesPerSensor more for each further sensor.
const mostNodes, nodesPerSensor = 64, 16

// add appends a bearing's node. If alone is set, it is not merged on arrival.
func (h *history) add(n *node, alone bool) {
	// Once the history is full, a node stays open for this share of the
	// history's length, up to longestOpen.
	const openShare, longestOpen = 1.0 / 128, 30
	if h.sensors = max(h.sensors, n.sensor+1); len(h.nodes) >= mostNodes+nodesPerSensor*(h.sensors-1) {
		i := lastOf(h.nodes, n.sensor)
		if !alone && i > 0 && !h.nodes[i].outlier && n.time-h.nodes[i].first <= min(openShare*(n.time-h.nodes[0].time), longestOpen) {
			h.merge(i, n)
			return
		}
		h.makeRoom(n.time)
	}
	h.nodes = append(h.nodes, *n)
}

// lastOf returns the index of a sensor's last node, or −1.
func lastOf(nodes []node, sensor int) int {
	i := len(nodes) - 1
	for i >= 0 && nodes[i].sensor != sensor {
		i--
	}
	return i
}

// merge lets node i absorb a later one, and moves it to its new place in time.
func (h *history) merge(i int, later *node) {
	h.nodes[i].absorb(later)
	for ; i+1 < len(h.nodes) && h.nodes[i].time > h.nodes[i+1].time; i++ {
		h.nodes[i], h.nodes[i+1] = h.nodes[i+1], h.nodes[i]
	}
}

// makeRoom removes one node, losing as little as it can. The first node is
// never merged, since the guess at the range belongs to its time.
func (h *history) makeRoom(now float64) {
	const (
		// A node's length grows in proportion to its age plus youth.
		youth = 1200
		// Rather than make a node longer than this share of that, or than
		// longestNode, the oldest is forgotten.
		longestShare, longestNode = 0.1, 1800
	)
	var previous [filter.MaxSensors]int32 // each sensor's node before this one
	keep, drop, bestLength, bestAge := 0, 0, longestShare, 1.0
	for j := 1; j < len(h.nodes); j++ {
		b := &h.nodes[j]
		i := int(previous[b.sensor])
		if previous[b.sensor] = int32(j); i == 0 {
			continue
		}
		a := &h.nodes[i]
		if a.outlier {
			keep, drop = 0, i
			break
		}
		length, age := b.last-a.first, now-b.last+youth
		if length*bestAge < bestLength*age && length <= longestNode && !b.outlier {
			keep, drop, bestLength, bestAge = i, j, length, age
		}
	}
	dropped := h.nodes[drop]
	if h.nodes = slices.Delete(h.nodes, drop, drop+1); keep > 0 {
		h.merge(keep, &dropped)
	}
}
