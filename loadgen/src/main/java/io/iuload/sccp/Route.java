package io.iuload.sccp;

import io.iuload.m3ua.Association;

/** The way between one of our point codes and one of the peer's. */
public record Route(Association association, int localPointCode, int remotePointCode) {}
