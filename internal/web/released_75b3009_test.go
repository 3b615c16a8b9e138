package web

// This file is frozen. It holds the routes and fields that release 75b3009 added, in literal JSON.

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

func TestJSONRoutesOfTheSecondRelease(t *testing.T) {
	path := presetFile(t)
	server := serve(t, path)
	for _, c := range []struct{ route, body, want string }{
		// A browser keeps unsaved work under the id, so another id would lose that work.
		{"GET /api/setup", "", fmt.Sprintf(`{"id": "%x", "path": %q, `, sha256.Sum256([]byte(path)), path) +
			`"stamps": []}`},
		{"POST /api/preset", `{"text": "extent: 800"}`, `{"extent": 800, "version": 1}`},
		{"POST /api/edit", `{"text": "[a, b]", "action": "insert", "path": "1", "value": "c"}`, `{"text": "[a, c, b]"}`},
		{
			"POST /api/edit", `{"text": "{extent: 100, elevation: [0, 10], layers: [{scale: 40}]}", "action": "resize", "value": "200"}`,
			`{"text": "{extent: 200, elevation: [0, 20], layers: [{scale: 80}]}"}`,
		},
	} {
		wantJSON(t, c.route, fetch(t, server, c.route, c.body, 200, "application/json"), c.want)
	}
	wantJSON(t, "a built-in preset", fetch(t, serve(t, "hills"), "GET /api/setup", "", 200, ""), `{"id": "hills"}`)
}

func TestWritingRoutesOfTheSecondRelease(t *testing.T) {
	folder := t.TempDir()
	server := serveFrom(t, folder, "hills")
	fetch(t, server, "POST /api/create", `{"name": "tarn", "text": "seed: 2"}`, 200, "")
	fetch(t, server, "POST /api/stamp", `{"name": "hill.png"}`, 200, "")
	if got := string(fixture.Must(os.ReadFile(filepath.Join(folder, "tarn", "tarn.yaml")))); got != "seed: 2" {
		t.Errorf("the new preset is %q", got)
	}
	setup := fetch(t, server, "GET /api/setup", "", 200, "application/json")
	wantJSON(t, "setup", setup, `{"canSave": true, "heightmaps": ["hill.png"]}`)

	var offered struct{ Stamps, Downloads json.RawMessage }
	fixture.OK(t, json.Unmarshal([]byte(setup), &offered))
	for name := range strings.FieldsSeq("butte.png crater.png hill.png peak.png build.zip unity.zip unreal.zip " +
		"godot.zip blender.zip print.zip terrain.glb height.exr preview.png splat.png") {
		if !strings.Contains(string(offered.Stamps)+string(offered.Downloads), `"`+name+`"`) {
			t.Errorf("%s is no longer offered", name)
		}
	}
}

func TestDrawingRoutesOfTheSecondRelease(t *testing.T) {
	const level = `"text": "{size: 17, extent: 100, elevation: [10, 11], layers: [{shape: linear}], palette: gray, ` +
		`scatter: [{name: pine}], features: [road: {through: [[10, 50], [90, 50]]}]}", "side": 17`
	server := serve(t, "hills")
	split := func(route, asked string) (header string, arrays int) {
		body := fetch(t, server, route, asked, 200, "application/octet-stream")
		end := 4 + int(binary.LittleEndian.Uint32([]byte(body)))
		return body[4:end], len(body) - end
	}
	header, _ := split("POST /api/terrain", "{"+level+"}")
	wantJSON(t, "terrain", header, `{"extent": [100, 100], "lines": [{"kind": "road", "points": [[10, 50]]}], "causes": [], "surfaces": []}`)

	header, arrays := split("POST /api/surroundings", "{"+level+`, "at": [50, 50]}`)
	wantJSON(t, "surroundings", header, `{"rings": [{"corner": [], "cells": []}], "stands": [{"form": "conifer"}, {"form": "plank"}]}`)
	var around struct {
		Rings  []struct{ Width, Height int }
		Stands []struct{ Count int }
	}
	fixture.OK(t, json.Unmarshal([]byte(header), &around))
	want := 0
	for _, ring := range around.Rings {
		want += ring.Width * ring.Height * (4 + 4) // a height and a colour
	}
	for _, stand := range around.Stands {
		want += stand.Count * 5 * 4 // east, south, height, yaw and size
	}
	if arrays < want || around.Rings[0].Width == 0 || around.Stands[0].Count == 0 {
		t.Errorf("%d bytes follow %s, want at least %d", arrays, header, want)
	}

	thumbnail := fetch(t, server, "POST /api/thumbnail", `{"text": "size: 9", "set": ["seed=2"]}`, 200, "image/png")
	if got := fixture.Must(png.DecodeConfig(strings.NewReader(thumbnail))); got.Width != 320 || got.Height != 180 {
		t.Errorf("the thumbnail is %dx%d", got.Width, got.Height)
	}
}
