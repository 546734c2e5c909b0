package msg

import (
	"context"
	"embed"
	"io/fs"
	"sync"

	"github.com/nicksnyder/go-i18n/v2/i18n"
	"github.com/nicksnyder/go-i18n/v2/i18n/template"
	"golang.org/x/text/language"
)

// The English catalog is for translators. It is not built in, since the code holds the same sentences.
//
//go:embed catalogs/translations
var translations embed.FS

// Catalogs are the translations of every sentence, in go-i18n's JSON format with one file for each language.
type Catalogs struct{ bundle *i18n.Bundle }

// ReadCatalogs reads every JSON file in a folder. Each is named after its language, as es.json is.
func ReadCatalogs(files fs.FS, folder string) (Catalogs, error) {
	names, err := fs.Glob(files, folder+"/*.json")
	if err != nil {
		return Catalogs{}, err
	}
	bundle := i18n.NewBundle(language.AmericanEnglish)
	for _, name := range names {
		if _, err := bundle.LoadMessageFileFS(files, name); err != nil {
			return Catalogs{}, err
		}
	}
	return Catalogs{bundle: bundle}, nil
}

// BuiltIn gives the catalogs that came with the program.
var BuiltIn = sync.OnceValues(func() (Catalogs, error) { return ReadCatalogs(translations, "catalogs/translations") })

// Language is what one reader reads. The zero value is US English.
type Language struct{ localizer *i18n.Localizer }

// Language picks the best match for some language tags, or for an Accept-Language header.
func (c Catalogs) Language(wanted ...string) Language {
	return Language{localizer: i18n.NewLocalizer(c.bundle, wanted...)}
}

// sentence is a message's words with its placeholders still in them. Without a translation they are in English.
func (l Language) sentence(m Message) string {
	if l.localizer == nil {
		return string(m.english())
	}
	lookup := &i18n.LocalizeConfig{MessageID: string(m.Key), TemplateParser: template.IdentityParser{}}
	if m.One != "" {
		lookup.PluralCount = m.arg("count").Number
	}
	// A missing plural form gives an error together with the closest words, which are still the best there are.
	translated, _ := l.localizer.Localize(lookup)
	if translated == "" {
		return string(m.english())
	}
	return translated
}

type languageKey struct{}

// WithLanguage sets the language of whoever made a request.
func WithLanguage(ctx context.Context, l Language) context.Context {
	return context.WithValue(ctx, languageKey{}, l)
}

// LanguageOf is the language of whoever made a request.
func LanguageOf(ctx context.Context) Language {
	l, _ := ctx.Value(languageKey{}).(Language)
	return l
}
