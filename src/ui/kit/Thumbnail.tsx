import { useLayoutEffect, useRef } from 'react';
import type { ImageShape, Samples } from '../../data/dataset';
import { pixelsOf } from './sprites';

interface ThumbnailProps {
  samples: Samples;
  shape: ImageShape;
  row: number;
}

export function Thumbnail({ samples, shape, row }: ThumbnailProps) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    canvas.current?.getContext('2d')?.putImageData(pixelsOf(samples, shape, row), 0, 0);
  }, [samples, shape, row]);
  return <canvas ref={canvas} className="thumbnail" width={shape.width} height={shape.height} />;
}
