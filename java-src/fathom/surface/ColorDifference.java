package fathom.surface;

import static fathom.mesh.Material.AMBIENT;

import fathom.draw.Draw;
import fathom.mesh.Material;

/**
 * Whether a person could tell which of two surfaces a point shows. It does not depend on the camera or on the
 * scene's lights: the two are lit from 30 degrees off their mean normal, on whichever side tells them apart best.
 * Light is added as squares of display values, which is close to how sRGB encodes it.
 */
public final class ColorDifference {
  /** Colours that differ by no more than this, of 255, are the same to the eye. */
  public static final int UNSEEN = 8;

  /** A fight on less than one in this many pixels of a picture is a crumb, which few people would notice. */
  public static final int PIXELS_PER_CRUMB = 25_000;

  private static final double LIGHT_SINE = 0.5;
  private static final double LIGHT_COSINE = Math.sqrt(1 - LIGHT_SINE * LIGHT_SINE);

  /** The light on a lit surface beside an unlit one, which has 1. */
  private static final double TYPICAL_LIGHT = 0.65;

  private static final double SAME_METALLIC = 0.1;
  private static final double SAME_ROUGHNESS = 0.2;

  private ColorDifference() {}

  /** Whether the two points look different. {@code onePart} says that they belong to the same part. */
  public static boolean differ(Appearance a, Appearance b, boolean onePart) {
    return isSeen(between(a, b, onePart));
  }

  public static boolean isSeen(double difference) {
    return difference > UNSEEN + 0.5;
  }

  /** The greatest difference of any channel, from 0 to 255. */
  public static double between(Appearance a, Appearance b, boolean onePart) {
    double opacity = Math.min(a.alpha, b.alpha);
    if (mustAssumeSeen(a.draw, b.draw, onePart)) {
      return 255 * opacity;
    }
    if (!(a.lit && b.lit)) {
      return opacity * underLight(a, a.lit ? TYPICAL_LIGHT : 1, b, b.lit ? TYPICAL_LIGHT : 1);
    }
    double cosine = a.normal.dot(b.normal);
    if (!(cosine < 1 - 1e-7)) {
      return opacity * underLight(a, 1, b, 1);
    }
    double along = LIGHT_COSINE * Math.sqrt(Math.max(0, 1 + cosine) / 2);
    double across = LIGHT_SINE * Math.sqrt((1 - cosine) / 2);
    double toward = light(along + across);
    double away = light(along - across);
    return opacity * Math.max(underLight(a, toward, b, away), underLight(a, away, b, toward));
  }

  /** The same between a point and a background of the colour 0xRRGGBB. */
  public static double against(Appearance a, int rgb) {
    if (!Appearance.isKnown(a.draw) || a.draw.shadingState().hasFunction()) {
      return 255 * a.alpha;
    }
    double most = 0;
    for (int channel = 0; channel < 3; channel++) {
      double background = rgb >> (16 - 8 * channel) & 255;
      most = Math.max(most, Math.abs(255 * shown(a, channel, 1) - background));
      most = Math.max(most, Math.abs(255 * shown(a, channel, a.lit ? AMBIENT : 1) - background));
    }
    return a.alpha * most;
  }

  /** Whether two draws must be taken to differ wherever they meet, whatever their colours are. */
  public static boolean mustAssumeSeen(Draw a, Draw b, boolean onePart) {
    if (a.shadingState().hasFunction() || b.shadingState().hasFunction()) {
      return true;
    }
    Material first = a.material();
    Material second = b.material();
    boolean bothHaveOne = first != null && second != null;
    if (onePart || (bothHaveOne && first.isSameAs(second))) {
      return false;
    }
    return !Appearance.isKnown(a) || !Appearance.isKnown(b) || (bothHaveOne && differ(first.finish(), second.finish()));
  }

  private static boolean differ(Material.Finish a, Material.Finish b) {
    return !(a.unlit() && b.unlit())
        && (Math.abs(a.metallic() - b.metallic()) > SAME_METALLIC
            || Math.abs(a.roughness() - b.roughness()) > SAME_ROUGHNESS);
  }

  /** Lambert's law, scaled so that the mean normal gets 1. */
  private static double light(double cosine) {
    return (AMBIENT + (1 - AMBIENT) * Math.max(0, cosine)) / (AMBIENT + (1 - AMBIENT) * LIGHT_COSINE);
  }

  private static double underLight(Appearance a, double lightOnA, Appearance b, double lightOnB) {
    double most = 0;
    for (int channel = 0; channel < 3; channel++) {
      double difference = Math.abs(shown(a, channel, lightOnA) - shown(b, channel, lightOnB));
      most = difference > most ? difference : most;
    }
    return 255 * most;
  }

  private static double shown(Appearance point, int channel, double light) {
    double color = point.color.get(channel);
    double emission = point.emission.get(channel);
    if (emission == 0) {
      return light == 1 ? color : color * Math.sqrt(light);
    }
    // A white surface that glows is no brighter than white in full light, but it is in the shade.
    return Math.sqrt(color * color * light + emission * emission);
  }
}
