package pipeline_test

// This file is frozen. It holds the JSON names that release 75b3009 added, which apidiff does not see.

import (
	"encoding/json"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/pipeline"
)

func TestJSONNamesOfTheSecondRelease(t *testing.T) {
	t.Parallel()
	for want, value := range map[string]any{
		`{"walkable": 0.5}`:          pipeline.Info{Walkable: 0.5},
		`{"files": [{"name": "n"}]}`: pipeline.World{Files: []pipeline.File{{Name: "n"}}},
		`{"name": "n", "length": 1, "steepest_grade": 2, "bridges": 3}`: pipeline.RoadInfo{
			Name: "n", Length: 1, SteepestGrade: 2, Bridges: 3,
		},
	} {
		if missing := fixture.MissingJSON(t, fixture.Must(json.Marshal(value)), want); len(missing) > 0 {
			t.Errorf("%T no longer writes %v", value, missing)
		}
	}
}
