using Microsoft.EntityFrameworkCore;
using Microsoft.Net.Http.Headers;

namespace Loadbearing.HttpCaching;

public static class Endpoints
{
    public static void MapBad(WebApplication app)
    {
        #region bad
        app.MapGet("/stock",
            async (HttpContext http, ShopDb db, CancellationToken ct) =>
        {
            http.Response.Headers.CacheControl = "max-age=0";
            return Results.Ok(await QueryStock(db, ct));
        });
        #endregion
    }

    public static void MapGood(WebApplication app)
    {
        #region good
        app.MapGet("/stock",
            async (HttpContext http, ShopDb db, CancellationToken ct) =>
        {
            http.Response.Headers.CacheControl = "max-age=0";

            var version = await db.Database
                .SqlQuery<long>($"SELECT n AS \"Value\" FROM products_version")
                .SingleAsync(ct);
            var tag = new EntityTagHeaderValue($"\"{version}\"");
            http.Response.GetTypedHeaders().ETag = tag;

            var unchanged = http.Request.GetTypedHeaders().IfNoneMatch.Any(held =>
                held.Equals(EntityTagHeaderValue.Any)
                || held.Compare(tag, useStrongComparison: false));
            return unchanged
                ? Results.StatusCode(StatusCodes.Status304NotModified)
                : Results.Ok(await QueryStock(db, ct));
        });
        #endregion
    }

    private static Task<StockRow[]> QueryStock(ShopDb db, CancellationToken ct) =>
        db.Products
            .OrderBy(p => p.Id)
            .Select(p => new StockRow(p.Id, p.Name, p.Stock))
            .ToArrayAsync(ct);
}

public sealed record StockRow(int Id, string Name, int Stock);
