import { useLayoutEffect, useRef } from 'react';
import type { ImageShape, Samples } from '../../data/dataset';

interface ThumbnailProps {
  samples: Samples;
  shape: ImageShape;
  row: number;
}

export function Thumbnail({ samples, shape: { width, height, channels }, row }: ThumbnailProps) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const image = new ImageData(width, height);
    for (let at = 0; at < image.data.length; at++) {
      const [pixel, channel] = [at >> 2, at & 3];
      image.data[at] =
        channel === 3 ? 255 : samples.values[row * samples.width + pixel * channels + (channel % channels)];
    }
    canvas.current?.getContext('2d')?.putImageData(image, 0, 0);
  }, [samples, row, width, height, channels]);
  return <canvas ref={canvas} className="thumbnail" width={width} height={height} />;
}
