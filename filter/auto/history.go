package auto

import "slices"

// history keeps the bearings so far in a bounded number of nodes: fine ones
// for the recent past and coarser ones further back.
type history struct{ nodes []node }

const (
	mostNodes = 64
	// Once the history is full, a node stays open for this share of the
	// history's length, up to longestOpen.
	openShare, longestOpen = 1.0 / 128, 30
	// A node's length grows in proportion to its age plus youth.
	youth = 1200
	// Rather than make a node longer than this share of that, or than
	// longestNode, the oldest is forgotten.
	longestShare, longestNode = 0.1, 1800
)

// add appends a bearing's node. If alone is set, it is not merged on arrival.
func (h *history) add(n *node, alone bool) {
	if len(h.nodes) == mostNodes {
		last := &h.nodes[len(h.nodes)-1]
		if !alone && !last.outlier && n.time-last.first <= min(openShare*(n.time-h.nodes[0].time), longestOpen) {
			last.absorb(n)
			return
		}
		h.makeRoom(n.time)
	}
	h.nodes = append(h.nodes, *n)
}

// makeRoom removes one node, losing as little as it can. The first node is
// never merged, since the guess at the range belongs to its time.
func (h *history) makeRoom(now float64) {
	best, bestLength, bestAge := 0, longestShare, 1.0
	for i := 1; i < len(h.nodes)-1; i++ {
		a, b := &h.nodes[i], &h.nodes[i+1]
		if a.outlier {
			h.nodes = slices.Delete(h.nodes, i, i+1)
			return
		}
		length, age := b.last-a.first, now-b.last+youth
		if length*bestAge < bestLength*age && length <= longestNode && !b.outlier {
			best, bestLength, bestAge = i, length, age
		}
	}
	if best > 0 {
		h.nodes[best].absorb(&h.nodes[best+1])
		best++
	}
	h.nodes = slices.Delete(h.nodes, best, best+1)
}
