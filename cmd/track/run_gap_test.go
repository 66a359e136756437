package main

import "testing"

func TestRunIsNotSureOfATargetThatTurnedInAGap(t *testing.T) {
	rows := runCase(t, "tables/gap_target_turns.csv").succeeds().rows()
	if last := rows[len(rows)-1]; last["reason"] != "gap" || last.number(t, "range_hi_m") < 23702 {
		t.Errorf("the truth is 23,702 m, with no turn since the gap, but it ends %v", last)
	}

	rows = runCase(t, "tables/gap_target_turns2.csv").succeeds().rows()
	for _, row := range rows {
		if row["time"] == "2025-06-14T10:43:00Z" && row["status"] == "ok" {
			t.Errorf("ok before a new turn: %v", row)
		}
	}
	if last := rows[len(rows)-1]; last["status"] != "ok" {
		t.Errorf("after a new turn it ends %v", last)
	}
}
