package export

import (
	"context"
	"io"
	"strconv"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/cover/scatter"
)

// PosesPrefix begins the name of a file of poses, and gives the format's version. Row n of
// poses_v1_NAME.csv belongs to row n of scatter_NAME.csv.
const PosesPrefix = "poses_v1_"

// addPoses stages the variant, sink and up vector of each of an entry's instances, in the level's space.
func (l *Level) addPoses(ctx context.Context, s AssetSet, entry int, stem string, stand footing) error {
	e, steepen := l.Terrain.Entries()[entry], l.Space.exaggeration()
	variants := e.Variants()
	return s.Out.Add(ctx, s.name(PosesPrefix+stem+".csv"), "the variant, sink and lean of each "+stem, func(w io.Writer) error {
		_, err := s.writeRows(ctx, w, entry, "variant,sink,up_x,up_y,up_z", func(row []byte, in scatter.Instance) []byte {
			_, gradient := stand(in)
			pose := model.PoseOn(gradient[0]*steepen, gradient[1]*steepen, e.Tilt)
			up := l.Space.Arrange(pose.Up[0], -pose.Up[1], pose.Up[2])
			row = strconv.AppendInt(row, int64(1+model.VariantOf(in.Yaw, variants)), 10)
			for _, v := range [4]float64{l.Space.Length(pose.Sink * in.Size), up[0], up[1], up[2]} {
				row = appendFixed(append(row, ','), v+0) // the sum turns -0 into 0
			}
			return row
		})
		return err
	})
}
