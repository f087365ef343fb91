package fathom.repair;

import fathom.draw.Draw;
import fathom.draw.state.Alpha;
import fathom.draw.state.Cull;
import fathom.repair.cut.FlatTriangle;
import fathom.repair.cut.Geometry;
import fathom.repair.cut.PartTriangle;
import fathom.repair.edit.ModelFile;
import fathom.repair.edit.Motion;
import java.util.Arrays;
import java.util.function.IntFunction;

/** Finds what would make it wrong to cut one triangle out of another. */
final class Obstacles {
  private final Geometry geometry;
  private final ModelFile file;
  private final Rules rules;
  private final IntFunction<Draw> draws;
  private final Boolean[] seeThrough;

  Obstacles(Geometry geometry, ModelFile file, Rules rules, IntFunction<Draw> draws) {
    this.geometry = geometry;
    this.file = file;
    this.rules = rules;
    this.draws = draws;
    seeThrough = new Boolean[geometry.parts().size()];
  }

  /** Why the loser must stay whole under the winner, or null. A cut may close a gap of {@code leeway}. */
  Change.Reason find(long winner, long loser, double leeway) {
    int top = PartTriangle.part(winner);
    int bottom = PartTriangle.part(loser);
    if (isSeeThrough(top)) {
      return Change.Reason.SEE_THROUGH;
    }
    if (draws.apply(bottom).faces().cull() == Cull.NONE && draws.apply(top).faces().cull() != Cull.NONE) {
      return Change.Reason.TWO_SIDED;
    }
    boolean moved = top != bottom && (rules.moves(top) || rules.moves(bottom));
    if (moved || !moveTogether(winner, loser)) {
      return Change.Reason.MOVES;
    }
    return geometry.triangle(winner).isWithin(leeway, geometry.triangle(loser)) ? null : Change.Reason.GAP;
  }

  /** A mask that discards nothing is as good as opaque. */
  boolean isSeeThrough(int part) {
    if (seeThrough[part] == null) {
      Alpha alpha = draws.apply(part).alpha();
      double least = geometry.parts().get(part).mesh().alphas() != null ? 0
          : alpha.opacity() * (alpha.texture() == null ? 1 : alpha.texture().minAlpha() / 255.0);
      seeThrough[part] = alpha.blends() || least < alpha.cutoff() || file.mayTurnSeeThrough(part);
    }
    return seeThrough[part];
  }

  /** Whether they have the same motion all over their overlap. It is linear in each, so the corners tell. */
  boolean moveTogether(long winner, long loser) {
    Motion[] top = motions(winner);
    Motion[] bottom = motions(loser);
    if (Arrays.stream(top).allMatch(top[0]::equals) && Arrays.stream(bottom).allMatch(bottom[0]::equals)) {
      return top[0].resembles(bottom[0]);
    }
    PartTriangle base = geometry.triangle(loser);
    FlatTriangle under = new FlatTriangle(base, base);
    FlatTriangle over = new FlatTriangle(geometry.triangle(winner), base);
    double[] common = under.overlap(over, 0);
    for (int i = 0; common != null && i < common.length; i += 2) {
      Motion above = Motion.mix(top, over.weights(common[i], common[i + 1]));
      if (!above.resembles(Motion.mix(bottom, under.weights(common[i], common[i + 1])))) {
        return false;
      }
    }
    return true;
  }

  private Motion[] motions(long key) {
    int part = PartTriangle.part(key);
    Motion[] motions = new Motion[3];
    Arrays.setAll(motions, corner -> file.motion(part, geometry.vertex(part, (int) key, corner)));
    return motions;
  }
}
