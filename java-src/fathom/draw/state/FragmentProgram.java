package fathom.draw.state;

import java.util.function.Consumer;

/**
 * A user's function of each fragment. It is called from several threads.
 *
 * <p>As a shader compiler would, the rasterizer must know beforehand what the function may do: that
 * decides whether the depth test can run before it.
 */
public record FragmentProgram(Consumer<Fragment> function, boolean writesDepth, boolean discards) {}
