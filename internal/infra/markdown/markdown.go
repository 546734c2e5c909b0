// Package markdown turns what leaders write into safe HTML, with no scripts, images or raw markup.
package markdown

import (
	"html"
	"net/url"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	goldhtml "github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// The two parsers of raw HTML are left out, so a typed <b> shows as typed.
var engine = goldmark.New(
	goldmark.WithParser(parser.NewParser(
		parser.WithBlockParsers(
			util.Prioritized(parser.NewSetextHeadingParser(), 100),
			util.Prioritized(parser.NewThematicBreakParser(), 200),
			util.Prioritized(parser.NewListParser(), 300),
			util.Prioritized(parser.NewListItemParser(), 400),
			util.Prioritized(parser.NewATXHeadingParser(), 600),
			util.Prioritized(parser.NewFencedCodeBlockParser(), 700),
			util.Prioritized(parser.NewBlockquoteParser(), 800),
			util.Prioritized(parser.NewParagraphParser(), 1000),
		),
		parser.WithInlineParsers(
			util.Prioritized(parser.NewCodeSpanParser(), 100), util.Prioritized(parser.NewLinkParser(), 200),
			util.Prioritized(parser.NewAutoLinkParser(), 300), util.Prioritized(parser.NewEmphasisParser(), 500),
		),
	)),
	goldmark.WithExtensions(extension.Linkify, extension.Table),
	goldmark.WithRendererOptions(goldhtml.WithHardWraps()),
)

// HTML renders source with its first heading at level top.
func HTML(source string, top int) string {
	raw := []byte(source)
	document := engine.Parser().Parse(text.NewReader(raw))
	var nodes []ast.Node
	_ = ast.Walk(document, func(n ast.Node, entering bool) (ast.WalkStatus, error) { // the visitor never fails
		if entering {
			nodes = append(nodes, n)
		}
		return ast.WalkContinue, nil
	})
	first := 0
	for _, node := range nodes {
		switch n := node.(type) {
		case *ast.Heading:
			if first == 0 {
				first = n.Level
			}
			n.Level = top + min(max(n.Level-first, 0), 1)
		case *ast.Image:
			// A picture from elsewhere would tell its host who is reading, so it becomes a link.
			link := ast.NewLink()
			link.Destination = n.Destination
			link.AppendChild(link, ast.NewString([]byte("Picture: ")))
			replace(n, link)
			unlinkIfUnsafe(link)
		case *ast.Link:
			unlinkIfUnsafe(n)
		case *ast.AutoLink:
			if n.AutoLinkType == ast.AutoLinkURL && !isSafe(string(n.URL(raw))) {
				replace(n, ast.NewString(n.Label(raw)))
			}
		}
	}
	var out strings.Builder
	if engine.Renderer().Render(&out, raw, document) != nil {
		return html.EscapeString(source)
	}
	return out.String()
}

// unlinkIfUnsafe leaves only the words of a link that leads anywhere but the web, mail or a phone.
func unlinkIfUnsafe(link *ast.Link) {
	if !isSafe(string(util.URLEscape(link.Destination, true))) {
		replace(link, ast.NewTextBlock())
	}
}

func isSafe(address string) bool {
	u, err := url.Parse(address)
	return err == nil &&
		(u.Scheme == "" || u.Scheme == "http" || u.Scheme == "https" || u.Scheme == "mailto" || u.Scheme == "tel")
}

func replace(old, with ast.Node) {
	for old.FirstChild() != nil {
		with.AppendChild(with, old.FirstChild())
	}
	old.Parent().ReplaceChild(old.Parent(), old, with)
}
