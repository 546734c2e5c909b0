package privacy

import "testing"

func TestWithoutNames(t *testing.T) {
	for name, c := range map[string]struct {
		text, want  string
		names, kept []string
	}{
		"each time that it stands alone": {
			text: "Ann Lee, by Ann Lee.", names: []string{"Ann Lee"}, want: "Former member, by Former member.",
		},
		"not as part of a word": {
			text: "Joann Lee, Ann Leeds, Ann Lee-Park, Ann Leeë", names: []string{"Ann Lee", "ann Lee"},
			want: "Joann Lee, Ann Leeds, Ann Lee-Park, Ann Leeë",
		},
		"not inside a kept phrase": {
			text: "Ann Lee paid for Mary Ann Lee", names: []string{"Ann Lee"}, kept: []string{"Mary Ann Lee"},
			want: "Former member paid for Mary Ann Lee",
		},
		"the longer of two names": {
			text: "Tom Reed Jr. left", names: []string{"Tom Reed", "Tom Reed Jr."}, want: "Former member left",
		},
		"an empty name": {text: "Camp fee", names: []string{""}, want: "Camp fee"},
	} {
		if got := withoutNames(c.text, c.names, c.kept); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
