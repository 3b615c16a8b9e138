package heightio

import (
	"image"
	"strings"
	"testing"
)

func TestAnAuxiliaryFileIsReadOrNoted(t *testing.T) {
	grid := gridText(1e6, 2e5, 100, image.Pt(2, 2), func(int, int) float64 { return 1000 })
	const scaled, ignored = 20.05, "a.asc.aux.xml was ignored"
	for text, want := range map[string]struct {
		cell, height float64
		note         string
	}{
		`<?xml version="1.0" encoding="ISO-8859-1"?>` + "<!-- H\xf6he -->" + auxiliarySample:        {30, scaled, "converted"},
		strings.Replace(auxiliarySample, "<Scale>", "<Description>H\xf6he</Description><Scale>", 1): {30, scaled, "converted"},
		strings.Replace(auxiliarySample, ", -30", "", 1):                                            {100, scaled, "GeoTransform in a.asc.aux.xml was ignored"},
		strings.Replace(auxiliarySample, ">2<", ">2,5<", 1):                                         {100, 1000, ignored},
		auxiliarySample[:60]: {100, 1000, ignored},
		"":                   {100, 1000, ignored},
		"<PAMDataset/>":      {100, 1000, ""},
	} {
		g, info := folder{"a.asc": grid, "a.asc.aux.xml": text}.read(t, DecodeOptions{}, "a.asc")
		wantNear(t, text+": the cell", g.Cell, want.cell, 1e-9)
		wantNear(t, text+": the height", float64(g.Data[0]), want.height, 1e-4)
		wantNote(t, info, want.note)
	}
}

func TestAnENVIGainIsAppliedOrRefused(t *testing.T) {
	with := func(line string) folder { return folder{"a.dat": sixSamples, "a.hdr": enviSample + "\n" + line} }
	plain, _ := with("").read(t, DecodeOptions{}, "a.dat")
	halved, _ := with("data gain values = {0.5, 3}").read(t, DecodeOptions{}, "a.dat")
	wantNear(t, "the first band's gain", float64(halved.Data[0]/plain.Data[0]), 0.5, 0)

	with("data gain values = {0.5 ; feet}").wantRefusal(t, `data gain values is "0.5 ; feet"`, "a.dat")
	with("data offset values = {ten}").wantRefusal(t, `data offset values is "ten"`, "a.dat")
}
