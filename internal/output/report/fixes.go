package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/filter/fix"
	"github.com/logpolar-go/logpolar/internal/output/report/page"
	"github.com/logpolar-go/logpolar/internal/output/summary"
	"github.com/logpolar-go/logpolar/internal/tracking/survey"
)

// Each fix's picture adds about 6 kB to the page. The first mostFixesDrawn are
// drawn; all are listed, and beyond longestTable the list is folded away.
const mostFixesDrawn, longestTable = 2000, 25

// WriteFixes saves the report of a survey, as [Run.Write] does that of a run.
func WriteFixes(path string, inputs []string, account summary.Fixes, notes []string) error {
	p := &page.Page{Kind: "Fix report", Title: title(inputs)}
	p.Add(page.Lead(account.Answer()))
	if len(account.Groups) == 1 {
		p.Add(loneFix(account)...)
	} else {
		p.Add(page.List(slices.Concat(account.Details(), account.Verdicts())))
		overview, origin := overviewChart(account)
		p.Add(page.Heading("Overview"), page.Figure{
			Name: "overview", Title: "All the fixes, from above", Chart: overview,
			Caption: "Both axes have the same scale, and their zero is at " + summary.PlaceOf(origin, account.Units) + ". Unobservable fixes may lie off the chart.",
		})
	}
	p.Add(section("Against the truth", account.Scores())...)
	p.Add(section("Assumptions", account.Assumptions())...)
	p.Add(section("About the log", notes)...)
	if len(account.Groups) > 1 {
		p.Add(everyFix(account)...)
	}
	return p.Write(path, figureDir(path), inputs)
}

const fixCaption = "Each bearing runs from its observer's ring. The shading is the smallest region that should hold the target " +
	"95 times in 100, and the dashed circle is the radius."

func loneFix(account summary.Fixes) []page.Block {
	g := account.Groups[0]
	v := verdictOn(g.Status, summary.ExplainFix(g.Reason), "radius")
	if g.Reason == fix.ReasonMirror {
		v.Tone, v.Summary = page.Neutral, "The side is not known."
	}
	blocks := []page.Block{v, page.List(account.Details())}
	if len(g.Bearings) == 0 {
		return blocks
	}
	blocks = append(blocks, page.Heading("Chart"),
		page.Figure{Name: "fix", Title: "The bearings and the fix, from above", Chart: fixChart(g, account.Units, wholeFix), Caption: fixCaption})
	const small = 0.08
	if isBounded(g) && g.Radius < small*reachOf(g, g.Place) {
		blocks = append(blocks, page.Figure{Name: "fix-close", Title: "The fix, from above", Chart: fixChart(g, account.Units, fixCloseUp), Caption: "The region, at a larger scale."})
	}
	return blocks
}

// everyFix returns an index of the fixes, and then a picture of each.
func everyFix(account summary.Fixes) []page.Block {
	table := page.Table{Columns: []string{"Group", "Bearings", "95 % radius", "Status"}}
	if len(account.Groups) > longestTable {
		table.Fold = fmt.Sprintf("List all %s fixes", count(len(account.Groups)))
	}
	var panels page.Panels
	for i, g := range account.Groups {
		name, radius := cmp.Or(g.Name, "(no name)"), "–"
		if g.Located {
			radius = account.Units.Length(g.Radius)
		}
		row := append(page.Cells(name, count(len(g.Bearings)), radius), page.Cell{Text: cmp.Or(string(g.Reason), "ok"), Tone: toneOf(g.Status)})
		if len(panels.Figures) < mostFixesDrawn && len(g.Bearings) > 0 {
			row[0].Link = fmt.Sprint("fix-", i+1)
			panels.Figures = append(panels.Figures, page.Figure{ID: row[0].Link, Title: name, Chart: fixChart(g, account.Units, fixThumbnail), Caption: panelCaption(account, g)})
		}
		table.Rows = append(table.Rows, row)
	}
	caption := fixCaption + " A dot marks the fix, a diamond any true place, and an orange line an outlier."
	if len(panels.Figures) == mostFixesDrawn {
		caption += " Only the first " + count(mostFixesDrawn) + " are drawn."
	}
	return []page.Block{page.Heading("Each fix"), table, page.Paragraph(caption), panels}
}

func panelCaption(account summary.Fixes, g *survey.Group) string {
	return capital(summary.Status(g.Status, g.Reason)) + ": " + strings.TrimSuffix(account.Place(g), " (95 %)") + "."
}
