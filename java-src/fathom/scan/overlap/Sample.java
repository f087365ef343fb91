package fathom.scan.overlap;

/** A point of a patch, by the barycentric weights of its triangle, so that it has a place in every copy. */
public record Sample(Patch patch, double weight1, double weight2) {}
