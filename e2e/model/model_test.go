package model

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"muster/e2e/kit"
)

var (
	stepsEach   = flag.Int("model.steps", 60, "how many steps each sequence has")
	extraProbes = flag.Int("model.probes", 3, "how many reads to try after a step, besides those that it changed")
)

// TestMain sets the quick run. Flags on the command line replace these.
func TestMain(m *testing.M) {
	quick := map[string]string{
		"rapid.seed":       "1",
		"rapid.checks":     "16",
		"rapid.shrinktime": "3m",
		"rapid.nofailfile": "true",
	}
	for name, value := range quick {
		if err := flag.Set(name, value); err != nil {
			log.Fatal(err)
		}
	}
	os.Exit(m.Run())
}

func TestRandomActsKeepEveryRule(t *testing.T) {
	kit.Each(t, func(t *testing.T, site *kit.Site) {
		run := tally{tried: map[string]int{}, happened: map[string]int{}}
		// The engines get different sequences from one seed, which doubles what a run covers.
		sequences := rapid.SliceOfN(someDice(path.Base(t.Name())), 1+*stepsEach, 1+*stepsEach)
		shrinking := shrinker{results: map[string]string{}}
		rapid.Check(t, func(t *rapid.T) {
			failure := shrinking.try(sequences.Draw(t, "dice"), func(sequence []dice) (int, string) {
				return play(site, run, sequence)
			})
			if failure != "" {
				t.Fatal(failure)
			}
		})
		run.check(t)
	}, kit.WithoutJobs)
}

// brokenRule is the panic that ends a sequence. It tells the story.
type brokenRule string

// play makes a world from the first dice, and a step from each of the others, until a rule is broken.
func play(site *kit.Site, run tally, sequence []dice) (used int, failure string) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case brokenRule:
			failure = string(cause)
		default:
			panic(cause)
		}
	}()
	used++
	w := newWorld(site, run, sequence[0])
	for _, d := range sequence[1:] {
		used++
		w.step(d)
	}
	return used, ""
}

// shrinker makes rapid's search for a shorter failure quick. Rapid shrinks by lowering numbers, but lower dice are
// no simpler. So once a sequence has failed, dice that rapid has changed count as a step left out.
type shrinker struct {
	failed  []dice
	results map[string]string
}

func (s *shrinker) try(sequence []dice, play func([]dice) (used int, failure string)) string {
	if s.failed == nil {
		used, failure := play(sequence)
		if failure != "" {
			s.failed = sequence[:used]
		}
		return failure
	}
	if sequence[0] != s.failed[0] {
		return ""
	}
	sequence = filter(sequence, func(d dice) bool { return slices.Contains(s.failed, d) })
	key := fmt.Sprint(sequence)
	if _, known := s.results[key]; !known {
		_, s.results[key] = play(sequence)
	}
	return s.results[key]
}

// step makes one random move, and then checks every rule.
func (w *world) step(d dice) {
	m := w.chooseMove(d)
	s := &step{move: m, dice: d, before: w.now, stored: w.stored}
	if m.erases {
		s.belongings = w.readBelongings()
	}
	w.story = append(w.story, fmt.Sprintf("%3d. %s %s", len(w.story)+1, m.by, m.says))
	w.tally.tried[m.action]++
	w.perform(s)
	if s.accepted {
		w.tally.happened[m.action]++
	} else {
		w.refusals[m.String()]++
	}
	if !s.accepted && m.about != nil {
		m.about.refusals++
	}
	w.now = w.look()
	for _, check := range checks {
		check(w, s)
	}
}

// perform sends a move to the site and, if the site accepts it, updates the model.
func (w *world) perform(s *step) {
	w.tick()
	s.began = w.site.Clock.Now()
	s.consents = []*user{s.by}
	s.reply = s.request()
	s.accepted = s.reply.Status < 300
	if !s.accepted && len(w.story) > 0 {
		w.story[len(w.story)-1] += fmt.Sprintf(" (refused with %d)", s.reply.Status)
	}
	w.expect(s.reply.Status < 500, noServerError, "the answer was %d", s.reply.Status)
	w.stored = w.readStored()
	if s.accepted && s.then != nil {
		s.then(s)
	}
}

// tick gives each step a moment of its own, so that no deadline depends on how fast the machine is.
func (w *world) tick() {
	w.ticks++
	w.site.Clock.Set(w.today.time().Add(14*time.Hour + time.Duration(w.ticks)*23*time.Second))
}

// expect ends the sequence, and tells its story, if a rule is broken.
// The words must hold no ID, as rapid shrinks only a failure that it can repeat word for word.
func (w *world) expect(holds bool, rule, format string, args ...any) {
	if holds {
		return
	}
	setting := strings.Join(w.setting, "\n     ")
	story := strings.Join(w.story, "\n")
	panic(brokenRule(fmt.Sprintf("broken rule: %s\n%s.\n\nAt the start:\n     %s\nThen:\n%s\n",
		rule, fmt.Sprintf(format, args...), setting, story)))
}

// tally counts, over a whole run, how often each action was tried and each action or outcome came about.
type tally struct{ tried, happened map[string]int }

// check fails a run that was too short, or too badly steered, to have tested something.
func (c tally) check(t *testing.T) {
	for _, a := range actions {
		t.Logf("%4d of %4d  %s", c.happened[a.name], c.tried[a.name], a.name)
		if c.happened[a.name] == 0 {
			t.Errorf("%q never succeeded: raise its weight, or mend it", a.name)
		}
	}
	for _, outcome := range outcomes {
		t.Logf("%4d          %s", c.happened[outcome], outcome)
		if c.happened[outcome] == 0 {
			t.Errorf("%q never happened: raise the weights of the actions that lead to it", outcome)
		}
	}
}
