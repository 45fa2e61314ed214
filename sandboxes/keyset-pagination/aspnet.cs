using Microsoft.EntityFrameworkCore;

namespace Loadbearing.KeysetPagination;

public static class Endpoints
{
    public static void MapBad(WebApplication app)
    {
        #region bad
        app.MapGet("/orders",
            async (ShopDb db, CancellationToken ct, int offset = 0) =>
        {
            var items = await db.Orders
                .OrderByDescending(o => o.Id)
                .Skip(offset)
                .Take(25)
                .Select(o => new OrderRow(o.Id, o.Total, o.Customer.Name))
                .ToListAsync(ct);
            return new Page(items,
                items.Count < 25 ? null : $"/orders?offset={offset + 25}");
        });
        #endregion
    }

    public static void MapGood(WebApplication app)
    {
        #region good
        app.MapGet("/orders",
            async (ShopDb db, CancellationToken ct, int? before) =>
        {
            IQueryable<Order> orders = db.Orders;
            if (before is int id) orders = orders.Where(o => o.Id < id);

            var items = await orders
                .OrderByDescending(o => o.Id)
                .Take(25)
                .Select(o => new OrderRow(o.Id, o.Total, o.Customer.Name))
                .ToListAsync(ct);
            return new Page(items,
                items.Count < 25 ? null : $"/orders?before={items[^1].Id}");
        });
        #endregion
    }

    #region two-columns
    public static IQueryable<Order> After(
        IQueryable<Order> orders, DateOnly day, int id) =>
        orders
            .Where(o => o.PlacedOn <= day && (o.PlacedOn < day || o.Id < id))
            .OrderByDescending(o => o.PlacedOn)
            .ThenByDescending(o => o.Id);
    #endregion
}

public record OrderRow(int Id, int Total, string Customer);

public record Page(List<OrderRow> Items, string? Next);
